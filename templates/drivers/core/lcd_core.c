#include "lcd_core.h"

void lcd_picture_info(const lcd_picture_t *picture, lcd_picture_t *info) LCD_STACK
{
    LCD_ROM_COPY(info, picture, sizeof *info);
}

#ifdef __AVR__
static void read_parts(const lcd_picture_t *picture, uint32_t offset, uint8_t *to, uint8_t count)
{
    lcd_picture_t info;
    uint16_t part = 0;
    uint32_t start;

    lcd_picture_info(picture, &info);
    start = info.locate(0);
    while (count-- > 0) {
        while (offset >= LCD_PART_BYTES) {
            offset -= LCD_PART_BYTES;
            start = info.locate(++part);
        }
#ifdef __AVR_HAVE_ELPM__
        *to++ = pgm_read_byte_far(start + offset);
#else
        *to++ = pgm_read_byte((uint16_t)(start + offset));
#endif
        offset++;
    }
}
#endif

void lcd_picture_read(const lcd_picture_t *picture, uint32_t offset, uint8_t *to, uint8_t count) LCD_STACK
{
    const uint8_t *bytes;

    LCD_ROM_COPY(&bytes, &picture->bytes, sizeof bytes);
#ifdef __AVR__
    if (bytes == NULL) {
        read_parts(picture, offset, to, count);
        return;
    }
#endif
    LCD_ROM_COPY(to, bytes + (size_t)offset, count);
}

uint8_t lcd_within(uint16_t start, uint16_t length, uint16_t limit) LCD_STACK
{
    return length > 0 && start < limit && length <= limit - start;
}

#ifndef LCD_PICTURES_ONLY

static uint8_t take_byte(const uint8_t **rom)
{
    uint8_t byte;

    LCD_ROM_COPY(&byte, *rom, 1);
    ++*rom;
    return byte;
}

static uint16_t take_word(lcd_step_t *step)
{
    uint16_t high = take_byte(&step->rest.steps);

    return (uint16_t)(high << 8 | take_byte(&step->rest.steps));
}

void lcd_step_start(lcd_step_t *step, const lcd_screen_t *screen) LCD_STACK
{
    LCD_ROM_COPY(&step->rest, screen, sizeof step->rest);
}

uint8_t lcd_step_next(lcd_step_t *step) LCD_STACK
{
    uint8_t kind = take_byte(&step->rest.steps);

    if (kind == LCD_STEP_FRAME) {
        step->length = take_word(step);
        step->frame = step->rest.steps;
        step->rest.steps += step->length;
    } else if (kind != LCD_STEP_END) {
        step->x = take_word(step);
        step->y = take_word(step);
    }
    if (kind == LCD_STEP_PICTURE) {
        LCD_ROM_COPY(&step->picture, step->rest.pictures, sizeof step->picture);
        step->rest.pictures++;
    } else if (kind == LCD_STEP_FILL) {
        step->width = take_word(step);
        step->height = take_word(step);
        step->color = take_word(step);
    }
    return kind;
}

uint8_t lcd_step_byte(lcd_step_t *step)
{
    step->length--;
    return take_byte(&step->frame);
}

static uint8_t has_character(uint8_t charset, uint8_t lead, uint8_t trail) LCD_STACK
{
    if (charset == LCD_ASCII || lead == 0xFF || trail == 0xFF) return 0;
    if (charset == LCD_GBK) return lead >= 0x81 && trail >= 0x40 && trail != 0x7F;
    if (lead < 0xA1 || trail < 0xA1 || (lead > 0xA9 && lead < 0xB0)) return 0;
    return lead <= (charset == LCD_GB2312 ? 0xF7 : 0xD7);
}

uint8_t lcd_text_valid(const char *text, uint8_t charset) LCD_STACK
{
    uint8_t lead;

    while ((lead = (uint8_t)*text++) != 0) {
        if (lead < 0x20 || lead == 0x7F) return 0;
        if (lead >= 0x80 && !has_character(charset, lead, (uint8_t)*text++)) return 0;
    }
    return 1;
}

uint16_t lcd_text_width(const char *text, uint8_t byte_width) LCD_STACK
{
    uint16_t width = 0;

    /* Stops far beyond any screen, and before the sum can wrap. */
    while (*text++ != '\0' && width < 0x8000u) width = (uint16_t)(width + byte_width);
    return width;
}

uint8_t lcd_text_run(const char *text, uint8_t most) LCD_STACK
{
    uint8_t stride = LCD_IS_CHINESE(text) ? 2 : 1;
    uint8_t count = 0;

    while (text[count] != '\0' && count + stride <= most) {
        if (stride != (LCD_IS_CHINESE(text + count) ? 2 : 1)) break;
        count = (uint8_t)(count + stride);
    }
    return count;
}

#endif
