/* What every driver shares: results, and reading pictures and screens from ROM. No heap. */
#ifndef LCD_CORE_H
#define LCD_CORE_H

#include "lcd_rom.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    LCD_OK,
    /* The module stayed busy, or did not answer, for LCD_TIMEOUT_MS. */
    LCD_TIMEOUT,
    /* Off the screen, out of range, or text that the module's font lacks. Nothing was sent. */
    LCD_BAD_ARGUMENT
} lcd_result_t;

/* An RGB565 colour from three channels of 0 to 255. */
#define LCD_RGB(red, green, blue) \
    ((uint16_t)((((red) & 0xF8u) << 8) | (((green) & 0xFCu) << 3) | (((blue) & 0xF8u) >> 3)))

/* Icon.h, included before or after this file, defines the settings that lcdtool.json gives.
   lcd_apply_settings() leaves the others alone. */
#define LCD_KEEP (-1)
#ifndef LCD_SETTING_BACKLIGHT
enum { LCD_SETTING_BACKLIGHT = LCD_KEEP };
#endif
#ifndef LCD_SETTING_CONTRAST
enum { LCD_SETTING_CONTRAST = LCD_KEEP };
#endif
#ifndef LCD_SETTING_FOREGROUND
enum { LCD_SETTING_FOREGROUND = LCD_KEEP };
#endif
#ifndef LCD_SETTING_BACKGROUND
enum { LCD_SETTING_BACKGROUND = LCD_KEEP };
#endif

/* An 8051 has 128 bytes of directly addressed RAM, so buffers go above them. SDCC would give every
   function's arguments a fixed place there, so they go on the stack. Keil overlays them by itself. */
#if defined(__SDCC_mcs51)
#define LCD_BUFFER __idata
#define LCD_STACK __reentrant
#elif defined(LCD_8051)
#define LCD_BUFFER idata
#define LCD_STACK
#else
#define LCD_BUFFER
#define LCD_STACK
#endif

/* Copies a picture's width, height and size from ROM. */
void lcd_picture_info(const lcd_picture_t *picture, lcd_picture_t *info) LCD_STACK;

/* Copies `count` of a picture's bytes from ROM, wherever they lie and however they are split. */
void lcd_picture_read(const lcd_picture_t *picture, uint32_t offset, uint8_t *to, uint8_t count) LCD_STACK;

/* The rest is for the drivers. */

enum { LCD_STEP_END, LCD_STEP_FRAME, LCD_STEP_PICTURE, LCD_STEP_FILL };

typedef struct {
    lcd_screen_t rest;
    /* A frame, in ROM. */
    const uint8_t *frame;
    uint16_t length;
    /* A picture at x, y; or a fill. */
    const lcd_picture_t *picture;
    uint16_t x, y, width, height, color;
} lcd_step_t;

void lcd_step_start(lcd_step_t *step, const lcd_screen_t *screen) LCD_STACK;

/* Reads the screen's next step, and returns its kind. */
uint8_t lcd_step_next(lcd_step_t *step) LCD_STACK;

/* Takes the next byte of a frame, whose `length` counts down. */
uint8_t lcd_step_byte(lcd_step_t *step);

/* Whether `length` pixels from `start` lie on a side of `limit` pixels. */
uint8_t lcd_within(uint16_t start, uint16_t length, uint16_t limit) LCD_STACK;

#define LCD_ON_SCREEN(x, y, width, height) \
    (lcd_within(x, width, LCD_SCREEN_WIDTH) && lcd_within(y, height, LCD_SCREEN_HEIGHT))
#define LCD_CIRCLE_ON_SCREEN(x, y, radius) \
    ((radius) <= (x) && (radius) <= (y) && LCD_ON_SCREEN(x, y, (uint16_t)((radius) + 1), (uint16_t)((radius) + 1)))

enum { LCD_ASCII, LCD_GB2312_LEVEL_1, LCD_GB2312, LCD_GBK };

/* Whether every character of `text` is printable ASCII or lies in the range of `charset`. */
uint8_t lcd_text_valid(const char *text, uint8_t charset) LCD_STACK;

/* The width of `text` if a byte is `byte_width` pixels, as it is where Chinese is twice as wide as ASCII. */
uint16_t lcd_text_width(const char *text, uint8_t byte_width) LCD_STACK;

#define LCD_IS_CHINESE(text) ((uint8_t)*(text) >= 0x80)

/* How many bytes of valid text, `most` at most, are of one kind with the first: ASCII or Chinese. */
uint8_t lcd_text_run(const char *text, uint8_t most) LCD_STACK;

#ifdef __cplusplus
}
#endif

#endif
