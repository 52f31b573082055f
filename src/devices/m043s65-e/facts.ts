import type { Device } from '../device.js';

export const m043s65: Device = {
  id: 'm043s65-e',
  name: 'ZXLCD M043S65-E',
  screen: { width: 480, height: 272 },
  format: 'rgb565',
  bus: 'UART 115200',
  storage: { kind: 'slots', slotCount: 374 },
  outputs: ['h', 'bmp'],
  settings: {
    backlight: { min: 0, max: 100 },
    foreground: true,
    background: true,
    // Documented (manual §9.2), in the order of their codes.
    moduleBaud: {
      oneOf: [
        1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 28_800, 76_800, 62_500, 125_000, 250_000,
        230_400, 345_600, 691_200,
      ],
    },
  },
};
