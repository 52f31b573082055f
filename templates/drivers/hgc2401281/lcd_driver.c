#include "lcd_driver.h"

enum {
    DISPLAY_OFF = 0x50, DISPLAY_ON, CONTRAST, BAUD, CLEAR = 0x58, GLYPHS = 0x5A, TEXT, BITMAP = 0x5D,
    POINT = 0x60, LINE, RECT, FILLED_RECT, CIRCLE, CURSOR = 0x70
};

static uint8_t is_inverse;

static uint8_t LCD_BUFFER piece[16];
static uint8_t length;
/* Once a call has timed out, it sends nothing more. */
static lcd_result_t result;

static void flush(void)
{
    uint16_t waited_ms = 0;

    while (length > 0 && result == LCD_OK && lcd_bus_write(piece, length) != 0) {
        if (waited_ms++ == LCD_TIMEOUT_MS) result = LCD_TIMEOUT;
        else lcd_bus_delay_ms(1);
    }
    length = 0;
}

static void put(uint8_t byte)
{
    piece[length++] = byte;
    if (length == sizeof piece) flush();
}

/* Y comes before X, and height before width. */
static void put_pair(uint16_t across, uint16_t down) LCD_STACK
{
    put((uint8_t)down);
    put((uint8_t)across);
}

static lcd_result_t finish(void)
{
    lcd_result_t outcome;

    flush();
    lcd_bus_delay_ms(LCD_COMMAND_DELAY_MS);
    outcome = result;
    result = LCD_OK;
    return outcome;
}

/* A shape ends with 1 to draw it or 0 to erase it. */
static lcd_result_t finish_shape(void)
{
    put(!is_inverse);
    return finish();
}

lcd_result_t lcd_settings(long contrast)
{
    if (contrast > 0xFF) return LCD_BAD_ARGUMENT;
    return contrast >= 0 ? lcd_set_contrast((uint8_t)contrast) : LCD_OK;
}

lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK
{
    lcd_step_t step;
    lcd_result_t outcome = LCD_OK;
    uint8_t kind;

    lcd_step_start(&step, screen);
    while (outcome == LCD_OK && (kind = lcd_step_next(&step)) != LCD_STEP_END) {
        if (kind == LCD_STEP_PICTURE) {
            outcome = lcd_picture(step.x, step.y, step.picture);
        } else if (kind == LCD_STEP_FRAME) {
            while (step.length > 0) put(lcd_step_byte(&step));
            outcome = finish();
        } else {
            /* It was packed for another module. */
            outcome = LCD_BAD_ARGUMENT;
        }
    }
    return outcome;
}

/* Inferred: rows are padded to whole bytes. */
static uint16_t bitmap_bytes(uint16_t width, uint16_t height) LCD_STACK
{
    return (uint16_t)((width + 7) / 8 * height);
}

lcd_result_t lcd_picture(uint16_t x, uint16_t y, const lcd_picture_t *picture) LCD_STACK
{
    lcd_picture_t info;
    uint16_t offset, size;

    lcd_picture_info(picture, &info);
    size = bitmap_bytes(info.width, info.height);
    /* A wrong length would derail every command after this one. */
    if (!LCD_ON_SCREEN(x, y, info.width, info.height) || info.size != size) return LCD_BAD_ARGUMENT;
    put(BITMAP);
    put_pair(x, y);
    put_pair(info.width, info.height);
    for (offset = 0; offset < size && result == LCD_OK; offset = (uint16_t)(offset + length)) {
        flush();
        length = (uint8_t)((uint16_t)(size - offset) < sizeof piece ? (uint16_t)(size - offset) : sizeof piece);
        lcd_picture_read(picture, offset, piece, length);
    }
    return finish();
}

lcd_result_t lcd_set_display(uint8_t on)
{
    put(on ? DISPLAY_ON : DISPLAY_OFF);
    return finish();
}

lcd_result_t lcd_set_contrast(uint8_t contrast)
{
    put(CONTRAST);
    put(contrast);
    return finish();
}

lcd_result_t lcd_set_baud(uint32_t baud) LCD_STACK
{
    /* Inferred: the manual's codes 0001H to 1001H are binary numbers, 1 to 9. */
    static const uint32_t LCD_ROM rates[] = { 300, 1200, 2400, 4800, 9600, 14400, 19200, 57600, 115200 };
    uint32_t rate;
    uint8_t index;

    for (index = 0; index < sizeof rates / sizeof rates[0]; index++) {
        LCD_ROM_COPY(&rate, rates + index, sizeof rate);
        if (rate != baud) continue;
        put(BAUD);
        put((uint8_t)(index + 1));
        return finish();
    }
    return LCD_BAD_ARGUMENT;
}

lcd_result_t lcd_clear(void)
{
    put(CLEAR);
    return finish();
}

void lcd_set_inverse(uint8_t inverse)
{
    is_inverse = inverse != 0;
}

lcd_result_t lcd_text(uint16_t x, uint16_t y, uint8_t size, const char *text) LCD_STACK
{
    uint8_t chinese, count, at;

    if ((size != 8 && size != 16) || !lcd_text_valid(text, size == 8 ? LCD_ASCII : LCD_GBK)) return LCD_BAD_ARGUMENT;
    if (*text != '\0' && !LCD_ON_SCREEN(x, y, lcd_text_width(text, 8), size)) return LCD_BAD_ARGUMENT;
    /* SDCC 4.2 miscompiles this loop if the inner one moves `text`. */
    for (; *text != '\0'; text += count) {
        chinese = LCD_IS_CHINESE(text);
        count = lcd_text_run(text, LCD_SCREEN_WIDTH / 8);
        put(TEXT);
        put_pair(x, y);
        put_pair(chinese ? 16 : 8, size);
        /* The count is of characters, not bytes. */
        put((uint8_t)(count >> chinese));
        put(is_inverse);
        x = (uint16_t)(x + count * 8u);
        for (at = 0; at < count; at++) put((uint8_t)text[at]);
        if (finish() != LCD_OK) return LCD_TIMEOUT;
    }
    return LCD_OK;
}

lcd_result_t lcd_character(uint16_t x, uint16_t y, uint8_t width, uint8_t height, const uint8_t *rows) LCD_STACK
{
    uint16_t count = bitmap_bytes(width, height);

    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    put(GLYPHS);
    put_pair(x, y);
    put_pair(width, height);
    put(1);
    put(is_inverse);
    while (count-- > 0) put(*rows++);
    return finish();
}

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, 1, 1)) return LCD_BAD_ARGUMENT;
    put(POINT);
    put_pair(x, y);
    return finish_shape();
}

lcd_result_t lcd_line(uint16_t x1, uint16_t y1, uint16_t x2, uint16_t y2) LCD_STACK
{
    if (!LCD_ON_SCREEN(x1, y1, 1, 1) || !LCD_ON_SCREEN(x2, y2, 1, 1)) return LCD_BAD_ARGUMENT;
    put(LINE);
    put_pair(x1, y1);
    put_pair(x2, y2);
    return finish_shape();
}

lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    put(filled ? FILLED_RECT : RECT);
    put_pair(x, y);
    put_pair((uint16_t)(x + width - 1), (uint16_t)(y + height - 1));
    return finish_shape();
}

lcd_result_t lcd_circle(uint16_t x, uint16_t y, uint16_t radius, uint8_t filled) LCD_STACK
{
    if (!LCD_CIRCLE_ON_SCREEN(x, y, radius)) return LCD_BAD_ARGUMENT;
    put(CIRCLE);
    put_pair(x, y);
    put((uint8_t)radius);
    put(filled != 0);
    return finish_shape();
}

lcd_result_t lcd_cursor(uint16_t x, uint16_t y, uint8_t width) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, 1)) return LCD_BAD_ARGUMENT;
    put(CURSOR);
    put_pair(x, y);
    put(width);
    return finish_shape();
}
