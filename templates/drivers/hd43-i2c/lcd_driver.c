#include "lcd_driver.h"

enum {
    CLEAR = 0x80, BACKGROUND, FOREGROUND, BACKLIGHT,
    ASCII_TEXT = 0x86, CHINESE_TEXT = 0x88,
    PICTURE, POINT, LINE, RECT, FILLED_RECT, CIRCLE, FILLED_CIRCLE,
    BOX = 0x9A, BUTTON, ASCII_EDIT, CHINESE_EDIT, NUMBER
};

#define SECTOR_COUNT 12288u
#define NO_FONT 0xFF

/* The longest command is six bytes and twelve Chinese characters. */
static uint8_t LCD_BUFFER frame[30];
static uint8_t length;
static uint8_t text_is_transparent;

static void put(uint8_t byte)
{
    frame[length++] = byte;
}

static void put_word(uint16_t word)
{
    put((uint8_t)(word >> 8));
    put((uint8_t)word);
}

static void put_pair(uint16_t first, uint16_t second) LCD_STACK
{
    put_word(first);
    put_word(second);
}

static lcd_result_t send(void)
{
    uint8_t command = frame[0];
    uint8_t count = length;
    uint16_t waited_ms;

    length = 0;
    for (waited_ms = 0; lcd_bus_write(frame, count) != 0; waited_ms++) {
        if (waited_ms == LCD_TIMEOUT_MS) return LCD_TIMEOUT;
        lcd_bus_delay_ms(1);
    }
    if (command == CLEAR || command == PICTURE || command == BOX ||
        command == FILLED_RECT || command == FILLED_CIRCLE) {
        lcd_bus_delay_ms(LCD_AREA_DELAY_MS);
    } else {
        lcd_bus_delay_ms(LCD_COMMAND_DELAY_MS);
    }
    return LCD_OK;
}

lcd_result_t lcd_settings(long backlight, long foreground, long background) LCD_STACK
{
    lcd_result_t result = LCD_OK;

    if (backlight > 9) return LCD_BAD_ARGUMENT;
    if (backlight >= 0) result = lcd_set_backlight((uint8_t)backlight);
    if (result == LCD_OK && foreground >= 0) result = lcd_set_foreground((uint16_t)foreground);
    if (result == LCD_OK && background >= 0) result = lcd_set_background((uint16_t)background);
    return result;
}

lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK
{
    lcd_step_t step;
    uint8_t kind;

    lcd_step_start(&step, screen);
    while ((kind = lcd_step_next(&step)) != LCD_STEP_END) {
        /* Anything else was packed for another module. */
        if (kind != LCD_STEP_FRAME || step.length > sizeof frame) return LCD_BAD_ARGUMENT;
        while (step.length > 0) put(lcd_step_byte(&step));
        if (send() != LCD_OK) return LCD_TIMEOUT;
    }
    return LCD_OK;
}

lcd_result_t lcd_picture(uint16_t x, uint16_t y, uint32_t sector) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, 1, 1) || sector >= SECTOR_COUNT) return LCD_BAD_ARGUMENT;
    put(PICTURE);
    put_pair(x, y);
    put_pair(0, (uint16_t)sector);
    return send();
}

lcd_result_t lcd_set_backlight(uint8_t level)
{
    if (level > 9) return LCD_BAD_ARGUMENT;
    put(BACKLIGHT);
    put(level);
    return send();
}

lcd_result_t lcd_set_foreground(uint16_t rgb565)
{
    put(FOREGROUND);
    put_word(rgb565);
    return send();
}

lcd_result_t lcd_set_background(uint16_t rgb565)
{
    put(BACKGROUND);
    put_word(rgb565);
    return send();
}

lcd_result_t lcd_clear(void)
{
    put(CLEAR);
    return send();
}

/* Documented: ASCII fonts are 1, 2, 3 and, for the largest, 0. Chinese ones are 4 to 7. */
static uint8_t font_code(uint8_t size, uint8_t chinese) LCD_STACK
{
    uint8_t index = size == 64 ? 3 : (uint8_t)(size / 8 - 2);

    if (size != 16 && size != 24 && size != 32 && size != 64) return NO_FONT;
    return (uint8_t)(chinese ? index + 4 : (index + 1) & 3);
}

/* A string's font byte has its length in characters on top, and transparency in bit 3. */
static lcd_result_t send_string(uint8_t size, uint8_t transparent, const char *text, uint8_t count) LCD_STACK
{
    uint8_t chinese = LCD_IS_CHINESE(text);

    put((uint8_t)((count >> chinese) << 4 | (transparent ? 8 : 0) | font_code(size, chinese)));
    while (count-- > 0) put((uint8_t)*text++);
    return send();
}

lcd_result_t lcd_text(uint16_t x, uint16_t y, uint8_t size, const char *text) LCD_STACK
{
    uint8_t byte_width = size / 2;
    uint8_t count;

    if (font_code(size, 0) == NO_FONT || !lcd_text_valid(text, LCD_GB2312)) return LCD_BAD_ARGUMENT;
    if (*text != '\0' && !LCD_ON_SCREEN(x, y, lcd_text_width(text, byte_width), size)) return LCD_BAD_ARGUMENT;
    for (; *text != '\0'; text += count) {
        count = lcd_text_run(text, LCD_IS_CHINESE(text) ? 24 : 15);
        put(LCD_IS_CHINESE(text) ? CHINESE_TEXT : ASCII_TEXT);
        put_pair(x, y);
        if (send_string(size, text_is_transparent, text, count) != LCD_OK) return LCD_TIMEOUT;
        x = (uint16_t)(x + (uint16_t)count * byte_width);
    }
    return LCD_OK;
}

lcd_result_t lcd_number(uint16_t x, uint16_t y, uint8_t size, uint8_t number) LCD_STACK
{
    uint8_t font = font_code(size, 0);
    uint8_t digits = number > 99 ? 3 : number > 9 ? 2 : 1;

    if (font == NO_FONT || !LCD_ON_SCREEN(x, y, (uint16_t)(digits * (size / 2)), size)) return LCD_BAD_ARGUMENT;
    put(NUMBER);
    put_pair(x, y);
    /* Unlike a string's font byte, this one says transparent with its whole high nibble. */
    put(text_is_transparent ? (uint8_t)(0xF0 | font) : font);
    put(number);
    return send();
}

void lcd_set_transparent(uint8_t transparent)
{
    text_is_transparent = transparent;
}

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, 1, 1)) return LCD_BAD_ARGUMENT;
    put(POINT);
    put_pair(x, y);
    return send();
}

lcd_result_t lcd_line(uint16_t x1, uint16_t y1, uint16_t x2, uint16_t y2) LCD_STACK
{
    if (!LCD_ON_SCREEN(x1, y1, 1, 1) || !LCD_ON_SCREEN(x2, y2, 1, 1)) return LCD_BAD_ARGUMENT;
    put(LINE);
    put_pair(x1, y1);
    put_pair(x2, y2);
    return send();
}

lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    put(filled ? FILLED_RECT : RECT);
    put_pair(x, y);
    put_pair(width, height);
    return send();
}

lcd_result_t lcd_circle(uint16_t x, uint16_t y, uint16_t radius, uint8_t filled) LCD_STACK
{
    if (!LCD_CIRCLE_ON_SCREEN(x, y, radius)) return LCD_BAD_ARGUMENT;
    put(filled ? FILLED_CIRCLE : CIRCLE);
    put_pair(x, y);
    put_word(radius);
    return send();
}

/* Unlike a rectangle, a box, button or edit box is given by two corners. Returns 0 if it is off the screen. */
static uint8_t start_widget(uint8_t command, uint16_t x, uint16_t y, uint16_t width, uint16_t height) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, height)) return 0;
    put(command);
    put_pair(x, y);
    put_pair((uint16_t)(x + width - 1), (uint16_t)(y + height - 1));
    return 1;
}

lcd_result_t lcd_box(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t sunken) LCD_STACK
{
    if (!start_widget(BOX, x, y, width, height)) return LCD_BAD_ARGUMENT;
    put(sunken ? 0xFF : 0x00);
    return send();
}

lcd_result_t lcd_button(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t sunken) LCD_STACK
{
    if (!start_widget(BUTTON, x, y, width, height)) return LCD_BAD_ARGUMENT;
    put(sunken ? 0xFF : 0x00);
    return send();
}

lcd_result_t lcd_edit(uint16_t x, uint16_t y, uint16_t width, uint16_t height,
                      uint8_t size, const char *text) LCD_STACK
{
    uint8_t count;

    if (font_code(size, 0) == NO_FONT || !lcd_text_valid(text, LCD_GB2312)) return LCD_BAD_ARGUMENT;
    count = lcd_text_run(text, LCD_IS_CHINESE(text) ? 18 : 15);
    if (text[count] != '\0' || size > height || lcd_text_width(text, size / 2) > width) return LCD_BAD_ARGUMENT;
    if (!start_widget(LCD_IS_CHINESE(text) ? CHINESE_EDIT : ASCII_EDIT, x, y, width, height)) return LCD_BAD_ARGUMENT;
    return send_string(size, 0, text, count);
}
