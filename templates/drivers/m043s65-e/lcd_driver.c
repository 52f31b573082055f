#include "lcd_driver.h"

enum {
    HANDSHAKE = 0x00, PALETTE = 0x40, SPACING, POINTS = 0x51, CLEAR, LINES = 0x56, CIRCLE, RECTS = 0x59, ERASE_RECTS,
    FILL_RECTS, BACKLIGHT_OFF = 0x5E, BACKLIGHT, PICTURE = 0x70, BEEP = 0x79, TEXT = 0x98, ANIMATE = 0x9C,
    TOUCH_CONTROL = 0xE4
};

/* What the module sends. */
enum { KEY = 0x71, TOUCH = 0x73, CALIBRATED = 0xF0 };

#define FRAME_HEAD 0xAA
#define FRAME_TAIL 0xCC33C33Cul
#define SLOT_COUNT 374

static uint16_t foreground_color = 0xFFFF;
static uint16_t background_color;
/* Whether the module's palette is those two. Pictures and screens change it. */
static uint8_t palette_is_set;
static uint8_t spacing_is_set;
static uint8_t text_is_transparent;

static uint8_t LCD_BUFFER piece[16];
static uint8_t length;
/* Once a call has timed out, it sends nothing more. */
static lcd_result_t result;

static void flush(void)
{
    uint16_t waited_ms = 0;

    while (length > 0 && result == LCD_OK && (lcd_bus_busy() || lcd_bus_write(piece, length) != 0)) {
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

static void start_frame(uint8_t command)
{
    put(FRAME_HEAD);
    put(command);
}

static void send_frame(void)
{
    flush();
#if LCD_COMMAND_DELAY_MS > 0
    lcd_bus_delay_ms(LCD_COMMAND_DELAY_MS);
#endif
}

static void end_frame(void)
{
    put_pair((uint16_t)(FRAME_TAIL >> 16), (uint16_t)(FRAME_TAIL & 0xFFFF));
    send_frame();
}

static lcd_result_t take_result(void)
{
    lcd_result_t outcome = result;

    if (outcome != LCD_OK) palette_is_set = 0;
    result = LCD_OK;
    return outcome;
}

static lcd_result_t finish(void)
{
    end_frame();
    return take_result();
}

/* Two colours, with the byte after them, can spell the frame's tail. One step of blue avoids that. */
static void put_colors(uint16_t foreground, uint16_t background, uint8_t next) LCD_STACK
{
    if (foreground == 0xCC33 && background == 0xC33C) background ^= 1;
    if ((uint8_t)foreground == 0xCC && background == 0x33C3 && next == 0x3C) background ^= 1;
    put_pair(foreground, background);
}

static void send_palette(uint16_t background)
{
    start_frame(PALETTE);
    put_colors(foreground_color, background, 0);
    end_frame();
    palette_is_set = background == background_color;
}

/* Starts a command that draws in the palette's colours. */
static void start_drawing(uint8_t command)
{
    if (!palette_is_set) send_palette(background_color);
    start_frame(command);
}

static void put_corners(uint16_t x, uint16_t y, uint16_t width, uint16_t height) LCD_STACK
{
    put_pair(x, y);
    put_pair((uint16_t)(x + width - 1), (uint16_t)(y + height - 1));
}

/* Documented: a picture's area must be black before it is shown. */
static void clear_to_black(uint16_t x, uint16_t y, uint16_t width, uint16_t height) LCD_STACK
{
    send_palette(0);
    start_frame(ERASE_RECTS);
    put_corners(x, y, width, height);
    end_frame();
}

lcd_result_t lcd_settings(long backlight, long foreground, long background) LCD_STACK
{
    if (backlight > 100) return LCD_BAD_ARGUMENT;
    if (foreground >= 0) foreground_color = (uint16_t)foreground;
    if (background >= 0) background_color = (uint16_t)background;
    if (backlight >= 0 && lcd_set_backlight((uint8_t)backlight) != LCD_OK) return LCD_TIMEOUT;
    if (foreground >= 0 || background >= 0) send_palette(background_color);
    return take_result();
}

lcd_result_t lcd_show_screen(const lcd_screen_t *screen) LCD_STACK
{
    lcd_step_t step;
    uint8_t kind;

    palette_is_set = 0;
    lcd_step_start(&step, screen);
    while (result == LCD_OK && (kind = lcd_step_next(&step)) != LCD_STEP_END) {
        /* Anything else was packed for another module. */
        if (kind != LCD_STEP_FRAME) return LCD_BAD_ARGUMENT;
        while (step.length > 0) put(lcd_step_byte(&step));
        send_frame();
    }
    return take_result();
}

lcd_result_t lcd_picture(uint16_t x, uint16_t y, uint16_t slot, uint16_t width, uint16_t height) LCD_STACK
{
    if (slot >= SLOT_COUNT || !LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    clear_to_black(x, y, width, height);
    start_frame(PICTURE);
    put_word(slot);
    put_pair(x, y);
    return finish();
}

lcd_result_t lcd_animate(uint16_t x, uint16_t y, const lcd_animation_t *animation, uint8_t loops) LCD_STACK
{
    uint16_t delay_ms = animation->delay_ms;
    uint8_t at;

    if (animation->count == 0 || animation->count > 121 || delay_ms < 40 || delay_ms > 1275) return LCD_BAD_ARGUMENT;
    if (!LCD_ON_SCREEN(x, y, animation->width, animation->height)) return LCD_BAD_ARGUMENT;
    for (at = 0; at < animation->count; at++) {
        if (animation->slots[at] >= SLOT_COUNT) return LCD_BAD_ARGUMENT;
    }
    clear_to_black(x, y, animation->width, animation->height);
    start_frame(ANIMATE);
    put(0); /* The picture layer. */
    put(loops);
    put((uint8_t)((delay_ms + 2) / 5));
    put_pair(x, y);
    for (at = 0; at < animation->count; at++) put_word(animation->slots[at]);
    return finish();
}

lcd_result_t lcd_set_backlight(uint8_t level)
{
    if (level > 100) return LCD_BAD_ARGUMENT;
    start_frame(level > 0 ? BACKLIGHT : BACKLIGHT_OFF);
    if (level > 0) put(level);
    return finish();
}

lcd_result_t lcd_set_foreground(uint16_t rgb565)
{
    return lcd_settings(LCD_KEEP, (long)rgb565, LCD_KEEP);
}

lcd_result_t lcd_set_background(uint16_t rgb565)
{
    return lcd_settings(LCD_KEEP, LCD_KEEP, (long)rgb565);
}

lcd_result_t lcd_clear(void)
{
    start_drawing(CLEAR);
    return finish();
}

lcd_result_t lcd_text(uint16_t x, uint16_t y, uint8_t size, const char *text) LCD_STACK
{
    uint8_t font = size == 8 ? 0x00 : size == 12 ? 0x20 : (uint8_t)(0x1F + size / 8);

    if (size != 8 && size != 12 && size != 16 && size != 24 && size != 32) return LCD_BAD_ARGUMENT;
    if (!lcd_text_valid(text, size == 8 ? LCD_ASCII : LCD_GB2312_LEVEL_1)) return LCD_BAD_ARGUMENT;
    if (*text == '\0') return LCD_OK;
    /* What fits on a line also fits in a frame: 80 bytes. */
    if (!LCD_ON_SCREEN(x, y, lcd_text_width(text, size == 8 ? size : size / 2), size)) return LCD_BAD_ARGUMENT;
    /* Documented: the display parameters must be set before any text. */
    if (!spacing_is_set) {
        start_frame(SPACING);
        put_word(0);
        end_frame();
        spacing_is_set = result == LCD_OK;
    }
    start_frame(TEXT);
    put_pair(x, y);
    put(font);
    /* Bit 7 draws the foreground, bit 6 the background. */
    put(text_is_transparent ? 0x80 : 0xC0);
    put_colors(foreground_color, background_color, (uint8_t)*text);
    while (*text != '\0') put((uint8_t)*text++);
    return finish();
}

void lcd_set_transparent(uint8_t transparent)
{
    text_is_transparent = transparent;
}

lcd_result_t lcd_point(uint16_t x, uint16_t y) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, 1, 1)) return LCD_BAD_ARGUMENT;
    start_drawing(POINTS);
    put_pair(x, y);
    return finish();
}

lcd_result_t lcd_line(uint16_t x1, uint16_t y1, uint16_t x2, uint16_t y2) LCD_STACK
{
    if (!LCD_ON_SCREEN(x1, y1, 1, 1) || !LCD_ON_SCREEN(x2, y2, 1, 1)) return LCD_BAD_ARGUMENT;
    start_drawing(LINES);
    put_pair(x1, y1);
    put_pair(x2, y2);
    return finish();
}

lcd_result_t lcd_rect(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint8_t filled) LCD_STACK
{
    if (!LCD_ON_SCREEN(x, y, width, height)) return LCD_BAD_ARGUMENT;
    start_drawing(filled ? FILL_RECTS : RECTS);
    put_corners(x, y, width, height);
    return finish();
}

lcd_result_t lcd_circle(uint16_t x, uint16_t y, uint16_t radius) LCD_STACK
{
    if (!LCD_CIRCLE_ON_SCREEN(x, y, radius)) return LCD_BAD_ARGUMENT;
    start_drawing(CIRCLE);
    put(1); /* In the foreground colour. */
    put_pair(x, y);
    put((uint8_t)radius);
    return finish();
}

lcd_result_t lcd_beep(uint8_t tens_of_ms)
{
    return lcd_command(BEEP, &tens_of_ms, 1);
}

lcd_result_t lcd_set_touch(uint8_t on)
{
    start_frame(TOUCH_CONTROL);
    put_pair(0x6699, on ? 0x69FF : 0x6900);
    return finish();
}

lcd_result_t lcd_handshake(void)
{
    start_frame(HANDSHAKE);
    return finish();
}

lcd_result_t lcd_command(uint8_t command, const uint8_t *bytes, uint8_t count) LCD_STACK
{
    uint32_t last_four = command;
    uint8_t at;

    if (count > 250) return LCD_BAD_ARGUMENT;
    for (at = 0; at < count; at++) {
        last_four = last_four << 8 | bytes[at];
        if (last_four == FRAME_TAIL) return LCD_BAD_ARGUMENT;
    }
    start_frame(command);
    for (at = 0; at < count; at++) put(bytes[at]);
    return finish();
}

/* An event is complete with its last value. The manual does not say that a tail always follows, and
   one that does is skipped, as it holds no head. */
uint8_t lcd_receive(uint8_t byte, lcd_event_t *event) LCD_STACK
{
    static uint8_t LCD_BUFFER reply[6];
    static uint8_t count;

    if (count == 0 && byte != FRAME_HEAD) return 0;
    reply[count++] = byte;
    if (count == 1 || count < (reply[1] == TOUCH ? 6 : reply[1] == KEY ? 3 : 2)) return 0;
    count = 0;
    event->value = byte;
    if (reply[1] == TOUCH) {
        event->kind = LCD_EVENT_TOUCH;
        event->x = (uint16_t)((uint16_t)reply[2] << 8 | reply[3]);
        event->y = (uint16_t)((uint16_t)reply[4] << 8 | reply[5]);
    } else if (reply[1] == KEY) {
        event->kind = LCD_EVENT_KEY;
    } else {
        event->kind = reply[1] == CALIBRATED ? LCD_EVENT_CALIBRATED : LCD_EVENT_READY;
    }
    return 1;
}
