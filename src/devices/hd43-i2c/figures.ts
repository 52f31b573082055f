export const HD43_SCREEN = { width: 480, height: 272 };

// Documented: 48 of its 64 Mbit hold pictures. Observed: addresses count 512-byte sectors.
export const HD43_SECTOR_BYTES = 512;
export const HD43_SECTORS = 12_288;
