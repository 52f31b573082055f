/* Driver for the Qingda HGC2401281 on RS232, 9600 8N1 at power-up. Written from its manual; not tried
   on hardware. Its pins are named from the host's side: its TX goes to your TXD.

   The module takes Y before X and height before width. These functions take x first, as usual. */
#ifndef LCD_DRIVER_H
#define LCD_DRIVER_H

#include "lcd_core.h"

#define LCD_SCREEN_WIDTH  240
#define LCD_SCREEN_HEIGHT 128

/* How long lcd_bus_write() may go on refusing. The module has no framing, so after a timeout it takes
   the next command for the rest of the last: reset it. */
#ifndef LCD_TIMEOUT_MS
#define LCD_TIMEOUT_MS 500
#endif

/* A pause after each command, as the module neither replies nor shows that it is busy. The manual
   gives no time, so this is a guess. Raise it if parts of a screen go missing at a high baud rate. */
#ifndef LCD_COMMAND_DELAY_MS
#define LCD_COMMAND_DELAY_MS 2
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* You supply these two. */

/* Sends 16 bytes at most, and returns 0. Or sends none and returns something else, to be asked again. */
int lcd_bus_write(const uint8_t *bytes, uint8_t count);
void lcd_bus_delay_ms(uint16_t ms);

/* Sends the contrast of lcdtool.json. Call it at start-up, in a file that includes Icon.h. */
#define lcd_apply_settings() lcd_settings(LCD_SETTING_CONTRAST)
lcd_result_t lcd_settings(long contrast);

/* Takes a SCREEN_ name of Icon.h. */
lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK;

/* Takes a picture's name in Icon.h. */
lcd_result_t lcd_picture(uint16_t x, uint16_t y, const lcd_picture_t *picture) LCD_STACK;

lcd_result_t lcd_set_display(uint8_t on);
/* 0x40 at power-up. The manual gives the top as 0x7F in one place and 0xFF in another. */
lcd_result_t lcd_set_contrast(uint8_t contrast);
/* Until power-off. Let your UART drain, then set it to the same rate. */
lcd_result_t lcd_set_baud(uint32_t baud) LCD_STACK;
lcd_result_t lcd_clear(void);

/* While this is on, text is drawn dark on light, and shapes erase. */
void lcd_set_inverse(uint8_t inverse);

/* One line. `size` is 16 for ASCII and GBK in any mix, or 8 for ASCII alone. */
lcd_result_t lcd_text(uint16_t x, uint16_t y, uint8_t size, const char *text) LCD_STACK;
/* One glyph of your own, from RAM: rows padded to whole bytes, the leftmost pixel in the high bit. */
lcd_result_t lcd_character(uint16_t x, uint16_t y, uint8_t width, uint8_t height, const uint8_t *rows) LCD_STACK;

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK;
lcd_result_t lcd_line(uint16_t x1, uint16_t y1, uint16_t x2, uint16_t y2) LCD_STACK;
lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK;
lcd_result_t lcd_circle(uint16_t x, uint16_t y, uint16_t radius, uint8_t filled) LCD_STACK;
lcd_result_t lcd_cursor(uint16_t x, uint16_t y, uint8_t width) LCD_STACK;

#ifdef __cplusplus
}
#endif

#endif
