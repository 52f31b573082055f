#include "lcd_driver.h"

enum {
    CLEAR = 0x01, BACKGROUND = 0x02, FOREGROUND = 0x04, DISPLAY_ON = 0x08, DISPLAY_OFF = 0x10,
    OPAQUE_TEXT = 0x11, TRANSPARENT_TEXT = 0x12, WINDOW = 0x14, PIXELS = 0x18,
    ASCII_TEXT = 0x20, CHINESE_TEXT = 0x21, ASCII_END = 0x22, CHINESE_END = 0x24, FONT = 0x28
};

/* What leads a command and a run of data on the 3-wire bus. A screen's frames start the same way. */
#define COMMAND_RUN 0xAA
#define DATA_RUN    0xAB

/* Once a call has timed out, it sends nothing more. */
static lcd_result_t result;
/* The run that is under way, or 0. */
static uint8_t run;
static uint8_t last_command;

#if LCD_PARALLEL

static void wait_until_ready(void)
{
    uint32_t polls = 0;

    while (result == LCD_OK && lcd_bus_busy()) {
        if (polls++ == LCD_TIMEOUT_MS * 100ul) result = LCD_TIMEOUT;
        else lcd_bus_delay_us(10);
    }
}

static void end_run(void)
{
    run = 0;
}

static void put_in_run(uint8_t kind, uint8_t byte) LCD_STACK
{
    wait_until_ready();
    if (result == LCD_OK) lcd_bus_strobe(kind == DATA_RUN, byte);
    if (kind == COMMAND_RUN) last_command = byte;
    run = kind;
}

#else

static void end_run(void)
{
    uint16_t ms;

    if (run == 0) return;
    lcd_bus_select(0);
    lcd_bus_delay_us(LCD_COMMAND_DELAY_US);
    if (last_command == CLEAR) {
        for (ms = LCD_CLEAR_DELAY_MS; ms > 0; ms--) lcd_bus_delay_us(1000);
    }
    run = 0;
}

static void put_in_run(uint8_t kind, uint8_t byte) LCD_STACK
{
    if (kind == COMMAND_RUN || run != DATA_RUN) {
        end_run();
        lcd_bus_select(1);
        lcd_bus_shift(kind);
        run = kind;
    }
    lcd_bus_shift(byte);
    if (kind == COMMAND_RUN) last_command = byte;
    if (last_command == ASCII_TEXT || last_command == CHINESE_TEXT) lcd_bus_delay_us(LCD_TEXT_DELAY_US);
    else lcd_bus_delay_us(LCD_BYTE_DELAY_US);
}

#endif

static void command(uint8_t byte)
{
    put_in_run(COMMAND_RUN, byte);
}

static void put(uint8_t byte)
{
    put_in_run(DATA_RUN, byte);
}

static void put_word(uint16_t word)
{
    put((uint8_t)(word >> 8));
    put((uint8_t)word);
}

static lcd_result_t finish(void)
{
    lcd_result_t outcome = result;

    end_run();
    result = LCD_OK;
    return outcome;
}

static lcd_result_t send(uint8_t byte)
{
    command(byte);
    return finish();
}

lcd_result_t lcd_settings(long foreground, long background) LCD_STACK
{
    if (foreground >= 0 && lcd_set_foreground((uint16_t)foreground) != LCD_OK) return LCD_TIMEOUT;
    return background >= 0 ? lcd_set_background((uint16_t)background) : LCD_OK;
}

lcd_result_t lcd_picture(uint16_t x, uint16_t y, const lcd_picture_t *picture) LCD_STACK
{
    lcd_picture_t info;
    lcd_result_t outcome;
    uint8_t piece[16];
    uint32_t offset;
    uint8_t count, at;

    lcd_picture_info(picture, &info);
    if (info.size != (uint32_t)info.width * info.height * 2) return LCD_BAD_ARGUMENT;
    outcome = SetWindows(x, y, info.width, info.height);
    if (outcome != LCD_OK) return outcome;
    command(PIXELS);
    for (offset = 0; offset < info.size && result == LCD_OK; offset += count) {
        count = (uint8_t)(info.size - offset < sizeof piece ? info.size - offset : sizeof piece);
        lcd_picture_read(picture, offset, piece, count);
        for (at = 0; at < count; at++) put(piece[at]);
    }
    return finish();
}

lcd_result_t lcd_set_display(uint8_t on)
{
    return send(on ? DISPLAY_ON : DISPLAY_OFF);
}

lcd_result_t lcd_set_foreground(uint16_t rgb565)
{
    command(FOREGROUND);
    put_word(rgb565);
    return finish();
}

lcd_result_t lcd_set_background(uint16_t rgb565)
{
    command(BACKGROUND);
    put_word(rgb565);
    return finish();
}

lcd_result_t lcd_clear(void)
{
    return send(CLEAR);
}

lcd_result_t lcd_fill(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint16_t rgb565) LCD_STACK
{
    lcd_result_t outcome = SetWindows(x, y, width, height);
    uint16_t column;

    if (outcome != LCD_OK) return outcome;
    command(PIXELS);
    for (; height > 0 && result == LCD_OK; height--) {
        for (column = 0; column < width; column++) put_word(rgb565);
    }
    return finish();
}

lcd_result_t SetWindows(uint16_t x, uint16_t y, uint16_t width, uint16_t height) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    command(WINDOW);
    put_word(x);
    put_word(y);
    put_word(width);
    put_word(height);
    return finish();
}

lcd_result_t LCD_BUSY_CHECK(void)
{
#if LCD_PARALLEL
    wait_until_ready();
#endif
    return finish();
}

#ifdef __AVR_HAVE_ELPM__
lcd_result_t lcd_put_far(uint32_t address, uint32_t length) LCD_STACK
{
    command(PIXELS);
    for (; length > 0 && result == LCD_OK; length--) put(pgm_read_byte_far(address++));
    return finish();
}
#else
lcd_result_t PutBitmap(const uint8_t *array, uint32_t length) LCD_STACK
{
    uint8_t byte;

    command(PIXELS);
    for (; length > 0 && result == LCD_OK; length--) {
        LCD_ROM_COPY(&byte, array++, 1);
        put(byte);
    }
    return finish();
}
#endif

#ifndef LCD_PICTURES_ONLY

static lcd_result_t send_frame(lcd_step_t *step)
{
    uint8_t kind = lcd_step_byte(step);

    /* Anything else was packed for another module. */
    if (kind != COMMAND_RUN && kind != DATA_RUN) return LCD_BAD_ARGUMENT;
    while (step->length > 0) put_in_run(kind, lcd_step_byte(step));
    return finish();
}

lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK
{
    lcd_step_t step;
    lcd_result_t outcome = LCD_OK;
    uint8_t kind;

    lcd_step_start(&step, screen);
    while (outcome == LCD_OK && (kind = lcd_step_next(&step)) != LCD_STEP_END) {
        if (kind == LCD_STEP_FRAME) outcome = send_frame(&step);
        else if (kind == LCD_STEP_PICTURE) outcome = lcd_picture(step.x, step.y, step.picture);
        else outcome = lcd_fill(step.x, step.y, step.width, step.height, step.color);
    }
    return outcome;
}

/* Observed, and missing from the manual: x and y come before the text. */
static void start_text(uint8_t kind, uint16_t x, uint16_t y) LCD_STACK
{
    command(kind);
    put_word(x);
    put_word(y);
}

lcd_result_t lcd_text(uint16_t x, uint16_t y, uint8_t size, const char *text) LCD_STACK
{
    uint8_t byte_width = size / 2;
    lcd_result_t outcome;
    uint8_t chinese, count, at;

    if (!lcd_text_valid(text, LCD_GB2312)) return LCD_BAD_ARGUMENT;
    if (*text != '\0' && !LCD_ON_SCREEN(x, y, lcd_text_width(text, byte_width), size)) return LCD_BAD_ARGUMENT;
    outcome = lcd_set_font(size);
    if (outcome != LCD_OK) return outcome;
    /* SDCC 4.2 miscompiles this loop if the inner one moves `text`. */
    for (; *text != '\0'; text += count) {
        chinese = LCD_IS_CHINESE(text);
        count = lcd_text_run(text, 254);
        start_text(chinese ? CHINESE_TEXT : ASCII_TEXT, x, y);
        x = (uint16_t)(x + (uint16_t)count * byte_width);
        for (at = 0; at < count; at++) put((uint8_t)text[at]);
        command(chinese ? CHINESE_END : ASCII_END);
    }
    return finish();
}

lcd_result_t lcd_set_transparent(uint8_t transparent)
{
    return send(transparent ? TRANSPARENT_TEXT : OPAQUE_TEXT);
}

lcd_result_t lcd_set_font(uint8_t size)
{
    if (size != 16 && size != 24 && size != 32) return LCD_BAD_ARGUMENT;
    command(FONT);
    /* The ASCII font is in the high nibble, the Chinese one in the low. */
    put(size == 16 ? 0x14 : size == 24 ? 0x25 : 0x36);
    return finish();
}

static lcd_result_t put_string(uint8_t kind, uint16_t x, uint16_t y, const char *text) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, 1, 1)) return LCD_BAD_ARGUMENT;
    start_text(kind, x, y);
    while (*text != '\0') put((uint8_t)*text++);
    return finish();
}

lcd_result_t PutString(uint16_t x, uint16_t y, const char *ascii) LCD_STACK
{
    return lcd_text_valid(ascii, LCD_ASCII) ? put_string(ASCII_TEXT, x, y, ascii) : LCD_BAD_ARGUMENT;
}

lcd_result_t PutString_cn(uint16_t x, uint16_t y, const char *gb2312) LCD_STACK
{
    const char *at;

    if (!lcd_text_valid(gb2312, LCD_GB2312)) return LCD_BAD_ARGUMENT;
    for (at = gb2312; *at != '\0'; at++) {
        if (!LCD_IS_CHINESE(at)) return LCD_BAD_ARGUMENT;
    }
    return put_string(CHINESE_TEXT, x, y, gb2312);
}

lcd_result_t SetEndDisplayChar(uint8_t was_ascii)
{
    return send(was_ascii ? ASCII_END : CHINESE_END);
}

#endif
