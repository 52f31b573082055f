export const E_DISPLAY_SCREEN = { width: 128, height: 128 };
