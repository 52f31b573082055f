import type { Device } from '../device.js';

export const hgc2401281: Device = {
  id: 'hgc2401281',
  name: 'Qingda HGC2401281',
  screen: { width: 240, height: 128 },
  format: 'mono',
  bus: 'RS232 9600 8N1',
  storage: { kind: 'firmware' },
  outputs: ['c', 'h'],
  settings: {
    // Documented as 00-7F in the table and 00-FF in the text.
    contrast: { min: 0, max: 255 },
    moduleBaud: { oneOf: [300, 1200, 2400, 4800, 9600, 14_400, 19_200, 57_600, 115_200] },
  },
};
