#include "lcd_driver.h"

enum { TEXT = 1, RECT, POINT, ERASE, PICTURE };

#define IDLE 0xAA
#define HEADER_BYTES 8
/* Documented: the pixel bytes of a picture command must number a multiple of 64. */
#define BLOCK_PIXELS 32

#if LCD_I2C_MAX_BYTES < 30
#error "A line of text needs an I2C write of 30 bytes."
#endif

#define SENDS_BLOCKS (LCD_I2C_MAX_BYTES >= HEADER_BYTES + 4 + 2 * BLOCK_PIXELS)

static uint8_t LCD_BUFFER frame[SENDS_BLOCKS ? HEADER_BYTES + 4 + 2 * BLOCK_PIXELS : 30];
static uint8_t length;
static uint16_t foreground_color = 0xFFFF;
static uint16_t background_color;

static void put(uint8_t byte)
{
    frame[length++] = byte;
}

static void put_word(uint16_t word)
{
    put((uint8_t)(word >> 8));
    put((uint8_t)word);
}

static void start(uint8_t command, uint8_t count) LCD_STACK
{
    length = 0;
    put(command);
    put_word(count);
    while (length < HEADER_BYTES) put(0);
}

/* Each side's start is followed by its length. */
static void put_area(uint8_t x, uint8_t y, uint8_t width, uint8_t height) LCD_STACK
{
    put(x);
    put(width);
    put(y);
    put(height);
}

static lcd_result_t send(void)
{
    uint16_t waited_ms;

    for (waited_ms = 0; lcd_bus_read() != IDLE || lcd_bus_write(frame, length) != 0; waited_ms++) {
        if (waited_ms == LCD_TIMEOUT_MS) return LCD_TIMEOUT;
        lcd_bus_delay_ms(1);
    }
    return LCD_OK;
}

static lcd_result_t fill(uint8_t x, uint8_t y, uint8_t width, uint8_t height, uint16_t rgb565) LCD_STACK
{
    if (width == 1 && height == 1) {
        start(POINT, 4);
        put(x);
        put(y);
    } else {
        start(RECT, 6);
        put_area(x, y, width, height);
    }
    put_word(rgb565);
    return send();
}

lcd_result_t lcd_settings(long foreground, long background) LCD_STACK
{
    if (foreground >= 0) foreground_color = (uint16_t)foreground;
    if (background >= 0) background_color = (uint16_t)background;
    return LCD_OK;
}

lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK
{
    lcd_step_t step;
    lcd_result_t result = LCD_OK;
    uint8_t kind;

    lcd_step_start(&step, screen);
    while (result == LCD_OK && (kind = lcd_step_next(&step)) != LCD_STEP_END) {
        if (kind == LCD_STEP_PICTURE) {
            result = lcd_picture(step.x, step.y, step.picture);
        } else if (kind == LCD_STEP_FRAME && step.length <= sizeof frame) {
            length = 0;
            while (step.length > 0) put(lcd_step_byte(&step));
            result = send();
        } else {
            /* It was packed for another module. */
            result = LCD_BAD_ARGUMENT;
        }
    }
    return result;
}

/* The picture that is being drawn. */
static struct {
    const lcd_picture_t *picture;
    uint8_t x, y, width, height;
} placed;

static void read_pixels(uint8_t column, uint8_t row, uint8_t *to, uint8_t count) LCD_STACK
{
    uint16_t pixel = (uint16_t)((uint16_t)row * placed.width + column);

    lcd_picture_read(placed.picture, pixel * 2u, to, (uint8_t)(count * 2));
}

static uint16_t pixel_at(uint8_t column, uint8_t row) LCD_STACK
{
    uint8_t pair[2];

    read_pixels(column, row, pair, 1);
    return (uint16_t)((uint16_t)pair[0] << 8 | pair[1]);
}

/* Each run of one colour in a row is a rectangle or a point. */
static lcd_result_t send_runs(void) LCD_STACK
{
    uint8_t row, column, end;
    uint16_t color;

    for (row = 0; row < placed.height; row++) {
        for (column = 0; column < placed.width; column = end) {
            color = pixel_at(column, row);
            end = (uint8_t)(column + 1);
            while (end < placed.width && pixel_at(end, row) == color) end++;
            if (fill((uint8_t)(placed.x + column), (uint8_t)(placed.y + row),
                     (uint8_t)(end - column), 1, color) != LCD_OK) {
                return LCD_TIMEOUT;
            }
        }
    }
    return LCD_OK;
}

#if SENDS_BLOCKS
/* Covers the picture with blocks of 32 pixels. One that would stick out is moved back in, and so
   draws some pixels a second time. */
static lcd_result_t send_blocks(uint8_t width, uint8_t height) LCD_STACK
{
    uint8_t left, top, row;

    for (top = 0; top < placed.height; top = (uint8_t)(top + height)) {
        if (top > placed.height - height) top = (uint8_t)(placed.height - height);
        for (left = 0; left < placed.width; left = (uint8_t)(left + width)) {
            if (left > placed.width - width) left = (uint8_t)(placed.width - width);
            /* Documented: this command's length is 4, whatever the number of pixels. */
            start(PICTURE, 4);
            put_area((uint8_t)(placed.x + left), (uint8_t)(placed.y + top), width, height);
            for (row = 0; row < height; row++) {
                read_pixels(left, (uint8_t)(top + row), frame + length, width);
                length = (uint8_t)(length + width * 2);
            }
            if (send() != LCD_OK) return LCD_TIMEOUT;
        }
    }
    return LCD_OK;
}

static lcd_result_t send_picture(void) LCD_STACK
{
    uint16_t blocks, fewest = 0xFFFF;
    uint8_t width, height, best = 0;

    for (width = BLOCK_PIXELS, height = 1; width > 0; width >>= 1, height = (uint8_t)(height << 1)) {
        if (width > placed.width || height > placed.height) continue;
        blocks = (uint16_t)(((placed.width - 1) / width + 1) * ((placed.height - 1) / height + 1));
        if (blocks < fewest) {
            fewest = blocks;
            best = width;
        }
    }
    return best > 0 ? send_blocks(best, (uint8_t)(BLOCK_PIXELS / best)) : send_runs();
}
#else
#define send_picture send_runs
#endif

lcd_result_t lcd_picture(uint16_t x, uint16_t y, const lcd_picture_t *picture) LCD_STACK
{
    lcd_picture_t info;

    lcd_picture_info(picture, &info);
    if (!LCD_ON_SCREEN(x, y, info.width, info.height)) return LCD_BAD_ARGUMENT;
    if (info.size != (uint16_t)(info.width * info.height * 2u)) return LCD_BAD_ARGUMENT;
    placed.picture = picture;
    placed.x = (uint8_t)x;
    placed.y = (uint8_t)y;
    placed.width = (uint8_t)info.width;
    placed.height = (uint8_t)info.height;
    return send_picture();
}

lcd_result_t lcd_set_foreground(uint16_t rgb565)
{
    foreground_color = rgb565;
    return LCD_OK;
}

lcd_result_t lcd_set_background(uint16_t rgb565)
{
    background_color = rgb565;
    return LCD_OK;
}

lcd_result_t lcd_clear(void)
{
    return fill(0, 0, LCD_SCREEN_WIDTH, LCD_SCREEN_HEIGHT, background_color);
}

lcd_result_t lcd_erase(uint16_t x, uint16_t y, uint16_t width, uint16_t height) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    start(ERASE, 4);
    put_area((uint8_t)x, (uint8_t)y, (uint8_t)width, (uint8_t)height);
    return send();
}

lcd_result_t lcd_text(uint16_t x, uint16_t y, const char *text) LCD_STACK
{
    uint16_t width = lcd_text_width(text, 8);

    if (width == 0) return LCD_OK;
    /* What fits on a line also fits in a command: 16 characters. */
    if (!lcd_text_valid(text, LCD_ASCII) || !LCD_ON_SCREEN(x, y, width, 14)) return LCD_BAD_ARGUMENT;
    start(TEXT, (uint8_t)(6 + width / 8));
    put((uint8_t)x);
    put((uint8_t)y);
    put_word(foreground_color);
    put_word(background_color);
    while (*text != '\0') put((uint8_t)*text++);
    return send();
}

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK
{
    return lcd_rect(x, y, 1, 1, 1);
}

lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK
{
    uint8_t left = (uint8_t)x, top = (uint8_t)y, columns = (uint8_t)width, rows = (uint8_t)height;

    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    if (filled) return fill(left, top, columns, rows, foreground_color);
    if (fill(left, top, columns, 1, foreground_color) != LCD_OK) return LCD_TIMEOUT;
    if (fill(left, (uint8_t)(top + rows - 1), columns, 1, foreground_color) != LCD_OK) return LCD_TIMEOUT;
    if (fill(left, top, 1, rows, foreground_color) != LCD_OK) return LCD_TIMEOUT;
    return fill((uint8_t)(left + columns - 1), top, 1, rows, foreground_color);
}
