import type { Device } from '../device.js';

export const hd32: Device = {
  id: 'hd32-12864',
  name: 'Hunda HD32-12864',
  screen: { width: 400, height: 240 },
  // The manual says both RGB565 and BGR565. Observed: a working driver sends 0xF800 for red.
  format: 'rgb565',
  bus: '8-bit parallel or 3-wire',
  storage: { kind: 'firmware' },
  outputs: ['c', 'h'],
  settings: { foreground: true, background: true },
};

export const hd28: Device = {
  ...hd32,
  id: 'hd28-12864',
  name: 'Hunda HD28-12864',
  screen: { width: 320, height: 240 },
};
