import type { Device } from '../device.js';

export const hd43: Device = {
  id: 'hd43-i2c',
  name: 'Hunda HD43-I2C',
  screen: { width: 480, height: 272 },
  format: 'rgb565',
  bus: 'I2C 0x77; ISP UART 256000',
  // Documented: 48 of its 64 Mbit hold pictures. Observed: addresses count 512-byte sectors.
  storage: { kind: 'sectors', sectorBytes: 512, sectorCount: 12_288 },
  outputs: ['bin', 'h'],
  // Documented (manual §5.1), which lists no baud rates.
  settings: {
    backlight: { min: 0, max: 9 },
    foreground: true,
    background: true,
    rs485Address: { min: 0, max: 255 },
    moduleBaud: { min: 300, max: 4_000_000 },
  },
};
