/* Driver for the Holtek e-Display on I2C. Written from its manual; not tried on hardware. */
#ifndef LCD_DRIVER_H
#define LCD_DRIVER_H

#include "lcd_core.h"

#define LCD_SCREEN_WIDTH  128
#define LCD_SCREEN_HEIGHT 128

/* 7 bits. STM32's HAL wants it shifted left by one. */
#define LCD_I2C_ADDRESS 0x2D

/* How long the module may stay busy, or fail to answer. */
#ifndef LCD_TIMEOUT_MS
#define LCD_TIMEOUT_MS 1000
#endif

/* The longest write that your bus can make. The module's shortest picture command is 76 bytes, and
   Arduino's Wire holds 32. Below 76, pictures go as rectangles and points: the same pixels, but a
   photograph takes about five times as long. Raise this where Wire's buffer is larger.
   It is also the size of the driver's buffer, which is why an 8051 starts with 32 too. */
#ifndef LCD_I2C_MAX_BYTES
#if defined(ARDUINO) || defined(LCD_8051)
#define LCD_I2C_MAX_BYTES 32
#else
#define LCD_I2C_MAX_BYTES 76
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* You supply these three. */

/* One I2C write to LCD_I2C_ADDRESS, from START to STOP. Returns 0 if it was acknowledged. */
int lcd_bus_write(const uint8_t *bytes, uint8_t count);
/* Reads one byte from LCD_I2C_ADDRESS. Returns it, or -1 if the module does not answer. */
int lcd_bus_read(void);
void lcd_bus_delay_ms(uint16_t ms);

/* Takes the colours of lcdtool.json. Call it at start-up, in a file that includes Icon.h. */
#define lcd_apply_settings() lcd_settings(LCD_SETTING_FOREGROUND, LCD_SETTING_BACKGROUND)
lcd_result_t lcd_settings(long foreground, long background) LCD_STACK;

/* Takes a SCREEN_ name of Icon.h. */
lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK;

/* Takes a picture's name in Icon.h. Any size comes out right, and no pixel outside it is touched. */
lcd_result_t lcd_picture(uint16_t x, uint16_t y, const lcd_picture_t *picture) LCD_STACK;

/* The module stores no colours, so the driver does. At first they are white on black. */
lcd_result_t lcd_set_foreground(uint16_t rgb565);
lcd_result_t lcd_set_background(uint16_t rgb565);
lcd_result_t lcd_clear(void);
/* The module's own way of clearing an area. The manual does not say to which colour. */
lcd_result_t lcd_erase(uint16_t x, uint16_t y, uint16_t width, uint16_t height) LCD_STACK;

/* One line of ASCII, in the module's only font, of 8x14. */
lcd_result_t lcd_text(uint16_t x, uint16_t y, const char *text) LCD_STACK;

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK;
lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK;

#ifdef __cplusplus
}
#endif

#endif
