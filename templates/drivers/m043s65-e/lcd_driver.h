/* Driver for the ZXLCD M043S65-E on a UART, 115200 8N1 as delivered. Written from its manual; not tried
   on hardware. */
#ifndef LCD_DRIVER_H
#define LCD_DRIVER_H

#include "lcd_core.h"

#define LCD_SCREEN_WIDTH  480
#define LCD_SCREEN_HEIGHT 272

/* How long the module's buffer may stay full. */
#ifndef LCD_TIMEOUT_MS
#define LCD_TIMEOUT_MS 1000
#endif

/* A pause after each frame. Set it if BUSY is not wired: the module buffers only 256 bytes, and its
   manual says that a full-screen picture takes 35 ms. */
#ifndef LCD_COMMAND_DELAY_MS
#define LCD_COMMAND_DELAY_MS 0
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* You supply these three. */

/* Sends 16 bytes at most, and returns 0. Or sends none and returns something else, to be asked again. */
int lcd_bus_write(const uint8_t *bytes, uint8_t count);
/* Whether the BUSY pin shows a full buffer; the manual does not give its level. 0 if it is not wired. */
int lcd_bus_busy(void);
void lcd_bus_delay_ms(uint16_t ms);

/* Sends the backlight and colours of lcdtool.json. Call it at start-up, in a file that includes Icon.h. */
#define lcd_apply_settings() lcd_settings(LCD_SETTING_BACKLIGHT, LCD_SETTING_FOREGROUND, LCD_SETTING_BACKGROUND)
lcd_result_t lcd_settings(long backlight, long foreground, long background) LCD_STACK;

/* Takes a SCREEN_ name of Icon.h. */
lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK;

/* Takes NAME, NAME_WIDTH and NAME_HEIGHT of Icon.h. The module needs the area cleared to black first,
   which is why the size is asked for. */
lcd_result_t lcd_picture(uint16_t x, uint16_t y, uint16_t slot, uint16_t width, uint16_t height) LCD_STACK;

/* Plays up to 121 slots, from an array in RAM. Repeat a slot to hold it longer. */
typedef struct {
    const uint16_t *slots;
    uint8_t count;
    uint16_t width, height;
    /* 40 to 1,275, in steps of 5. */
    uint16_t delay_ms;
} lcd_animation_t;

/* 0 loops stops the animation on its first picture. */
#define LCD_FOREVER 0xFF
lcd_result_t lcd_animate(uint16_t x, uint16_t y, const lcd_animation_t *animation, uint8_t loops) LCD_STACK;

/* 0 is off, 100 is brightest. */
lcd_result_t lcd_set_backlight(uint8_t level);
/* At first the driver draws white on black. */
lcd_result_t lcd_set_foreground(uint16_t rgb565);
lcd_result_t lcd_set_background(uint16_t rgb565);
lcd_result_t lcd_clear(void);

/* One line. `size` is 12, 16, 24 or 32 for ASCII and level 1 of GB2312 in any mix, or 8 for ASCII alone. */
lcd_result_t lcd_text(uint16_t x, uint16_t y, uint8_t size, const char *text) LCD_STACK;
/* Whether text leaves what is behind it. At first it does not. */
void lcd_set_transparent(uint8_t transparent);

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK;
lcd_result_t lcd_line(uint16_t x1, uint16_t y1, uint16_t x2, uint16_t y2) LCD_STACK;
lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK;
/* The module has no filled circle. */
lcd_result_t lcd_circle(uint16_t x, uint16_t y, uint16_t radius) LCD_STACK;

lcd_result_t lcd_beep(uint8_t tens_of_ms);
/* Touch is off at power-up. */
lcd_result_t lcd_set_touch(uint8_t on);
/* The module answers once it has started: repeat this until lcd_receive() gives LCD_EVENT_READY. */
lcd_result_t lcd_handshake(void);

/* Frames any other command of the manual. Nothing is escaped, so bytes that hold the frame's tail
   (CC 33 C3 3C) are refused, as are more than 250. */
lcd_result_t lcd_command(uint8_t command, const uint8_t *bytes, uint8_t count) LCD_STACK;

enum { LCD_EVENT_READY = 1, LCD_EVENT_TOUCH, LCD_EVENT_KEY, LCD_EVENT_CALIBRATED };

typedef struct {
    uint8_t kind;
    /* The key, 0 to 15; or the version of a module that is ready. */
    uint8_t value;
    /* Where it was touched. */
    uint16_t x, y;
} lcd_event_t;

/* Give it each byte that the module sends. Returns 1 when it has filled in `event`. */
uint8_t lcd_receive(uint8_t byte, lcd_event_t *event) LCD_STACK;

#ifdef __cplusplus
}
#endif

#endif
