#include "lcd_font.h"

/* Define LCD_FONT_TABLES_ONLY to leave these functions out, as a second Icon.c in one firmware must. */
#ifndef LCD_FONT_TABLES_ONLY

/* A font's bytes are four tables. Numbers have their high byte first.
     characters  code_bytes each, rising: the Unicode number
     GBK codes   4 each, rising: the GBK code, and its Unicode number
     measures    6 each, unless cell_width is set: the bitmap's offset (3), width, advance, hang
     bitmaps */
#define LCD_FONT_GBK_BYTES      4u
#define LCD_FONT_MEASURE_BYTES  6u
#define LCD_FONT_ABSENT         0xFFFFu
#define LCD_FONT_UNKNOWN        0xFFFDu

#if defined(__AVR__) || defined(ESP8266)
static uint16_t lcd_font_word(const uint16_t *in_rom)
{
    uint16_t value;
    LCD_ROM_COPY(&value, in_rom, sizeof value);
    return value;
}
#define LCD_FONT_GET(font, field) lcd_font_word(&(font)->field)
#else
#define LCD_FONT_GET(font, field) ((font)->field)
#endif

static uint8_t lcd_font_byte(const lcd_font_t *font, uint32_t offset) LCD_FONT_REENTRANT
{
#if defined(__AVR__) || defined(ESP8266)
    const uint8_t *bytes;
    LCD_ROM_COPY(&bytes, &font->bytes, sizeof bytes);
#ifdef __AVR__
    if (bytes == NULL) {
        uint32_t (*locate)(uint16_t);
        uint16_t part = 0;
        LCD_ROM_COPY(&locate, &font->locate, sizeof locate);
        for (; offset >= LCD_PART_BYTES; offset -= LCD_PART_BYTES) part++;
#ifdef __AVR_HAVE_ELPM__
        return pgm_read_byte_far(locate(part) + offset);
#else
        return pgm_read_byte((uint16_t)(locate(part) + offset));
#endif
    }
#endif
    return pgm_read_byte(bytes + offset);
#else
    return font->bytes[offset];
#endif
}

static uint32_t lcd_font_number(const lcd_font_t *font, uint32_t offset, uint8_t length) LCD_FONT_REENTRANT
{
    uint32_t value = 0;
    while (length--) value = value << 8 | lcd_font_byte(font, offset++);
    return value;
}

/* Where the GBK codes start. */
#define LCD_FONT_GBK_TABLE(font) ((uint32_t)LCD_FONT_GET(font, count) * LCD_FONT_GET(font, code_bytes))

/* The place of `key` among the characters, or among the GBK codes. */
static uint16_t lcd_font_search(const lcd_font_t *font, uint32_t key, uint8_t in_gbk) LCD_FONT_REENTRANT
{
    uint16_t low = 0;
    uint16_t high = in_gbk ? LCD_FONT_GET(font, gbk_count) : LCD_FONT_GET(font, count);
    while (low < high) {
        uint16_t middle = (uint16_t)(low + (high - low) / 2);
        uint8_t length = in_gbk ? 2 : (uint8_t)LCD_FONT_GET(font, code_bytes);
        uint32_t found = in_gbk ? LCD_FONT_GBK_TABLE(font) + (uint32_t)middle * LCD_FONT_GBK_BYTES
                                : (uint32_t)middle * length;
        found = lcd_font_number(font, found, length);
        if (found == key) return middle;
        if (found < key) low = (uint16_t)(middle + 1);
        else high = middle;
    }
    return LCD_FONT_ABSENT;
}

uint32_t lcd_font_next(const lcd_font_t *font, const char **text, uint8_t encoding) LCD_FONT_REENTRANT
{
    uint8_t byte = (uint8_t)**text;
    uint8_t more;
    uint32_t value;
    if (byte == 0) return 0;
    ++*text;
    if (byte < 0x80) return byte;

    if (encoding == LCD_FONT_GBK) {
        more = (uint8_t)**text;
        if (byte == 0x80) return 0x20ACu; /* the euro sign, as Windows writes it */
        if (more < 0x40) return LCD_FONT_UNKNOWN;
        ++*text;
        value = lcd_font_search(font, (uint32_t)byte << 8 | more, 1);
        if (value == LCD_FONT_ABSENT) return LCD_FONT_UNKNOWN;
        return lcd_font_number(font, LCD_FONT_GBK_TABLE(font) + value * LCD_FONT_GBK_BYTES + 2, 2);
    }

    if (byte < 0xC2 || byte > 0xF4) return LCD_FONT_UNKNOWN;
    more = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
    for (value = byte & (0x3Fu >> more); more > 0; more--) {
        byte = (uint8_t)**text;
        if ((byte & 0xC0) != 0x80) return LCD_FONT_UNKNOWN;
        value = value << 6 | (byte & 0x3Fu);
        ++*text;
    }
    return value < 0x80 ? LCD_FONT_UNKNOWN : value;
}

/* The bytes that a row or a column of this many pixels takes. */
#define LCD_FONT_LINE_BYTES(font, pixels) ((uint8_t)(((pixels) * LCD_FONT_GET(font, bits) + 7) / 8))

uint8_t lcd_font_find(const lcd_font_t *font, uint32_t unicode, lcd_glyph_t *glyph) LCD_FONT_REENTRANT
{
    uint16_t index = lcd_font_search(font, unicode, 0);
    uint8_t width = (uint8_t)LCD_FONT_GET(font, cell_width);
    uint8_t height = (uint8_t)LCD_FONT_GET(font, height);
    uint32_t at = LCD_FONT_GBK_TABLE(font) + (uint32_t)LCD_FONT_GET(font, gbk_count) * LCD_FONT_GBK_BYTES;
    if (index == LCD_FONT_ABSENT) return 0;

    glyph->font = font;
    glyph->height = height;
    glyph->advance = width;
    glyph->hang = 0;
    if (width == 0) {
        at += (uint32_t)index * LCD_FONT_MEASURE_BYTES;
        width = lcd_font_byte(font, at + 3);
        glyph->advance = lcd_font_byte(font, at + 4);
        glyph->hang = lcd_font_byte(font, at + 5);
        at = lcd_font_number(font, at, 3);
        index = 0;
    }
    glyph->width = width;
    if (LCD_FONT_GET(font, scan) == 0) width = LCD_FONT_LINE_BYTES(font, width);
    else height = LCD_FONT_LINE_BYTES(font, height);
    glyph->size = (uint16_t)((uint16_t)width * height);
    glyph->offset = at + (uint32_t)index * glyph->size;
    return 1;
}

uint8_t lcd_glyph_byte(const lcd_glyph_t *glyph, uint16_t index) LCD_FONT_REENTRANT
{
    return lcd_font_byte(glyph->font, glyph->offset + index);
}

static void lcd_glyph_draw(const lcd_glyph_t *glyph, int x, int y, lcd_font_plot_t plot) LCD_FONT_REENTRANT
{
    uint8_t bits = (uint8_t)LCD_FONT_GET(glyph->font, bits);
    uint8_t scan = (uint8_t)LCD_FONT_GET(glyph->font, scan);
    /* The bytes come in runs: one row, one column, or one page. */
    uint8_t run = scan == 1 ? glyph->height : glyph->width;
    uint16_t index;
    if (scan != 2) run = LCD_FONT_LINE_BYTES(glyph->font, run);
    for (index = 0; index < glyph->size; index++) {
        uint8_t byte = lcd_glyph_byte(glyph, index);
        uint8_t along, across, level;
        if (byte == 0) continue;
        along = (uint8_t)((scan == 2 ? index / run : index % run) * (8 / bits));
        across = (uint8_t)(scan == 2 ? index % run : index / run);
        for (; byte != 0; along++) {
            if (LCD_FONT_GET(glyph->font, lsb_first)) {
                level = (uint8_t)(byte & ((1 << bits) - 1));
                byte = (uint8_t)(byte >> bits);
            } else {
                level = (uint8_t)(byte >> (8 - bits));
                byte = (uint8_t)(byte << bits);
            }
            if (level == 0) continue;
            level = (uint8_t)(level * (bits == 1 ? 255 : bits == 2 ? 85 : 17));
            if (scan == 0) plot(x + along, y + across, level);
            else plot(x + across, y + along, level);
        }
    }
}

/* What stands for a missing character: half as wide as the line is high. */
static void lcd_font_box(int x, int y, uint8_t height, lcd_font_plot_t plot) LCD_FONT_REENTRANT
{
    uint8_t column, row;
    for (column = 1; column < height / 2; column++) {
        for (row = 1; row < height - 1; row++) {
            if (column == 1 || column == height / 2 - 1 || row == 1 || row == height - 2)
                plot(x + column, y + row, 255);
        }
    }
}

int lcd_font_draw(const lcd_font_t *font, int x, int y, const char *text, uint8_t encoding,
                  lcd_font_plot_t plot) LCD_FONT_REENTRANT
{
    uint8_t height = (uint8_t)LCD_FONT_GET(font, height);
    int pen = 0, widest = 0;
    uint32_t unicode;
    lcd_glyph_t glyph;
    while ((unicode = lcd_font_next(font, &text, encoding)) != 0) {
        if (unicode == '\n') {
            pen = 0;
            y += height;
        } else if (lcd_font_find(font, unicode, &glyph)) {
            if (plot) lcd_glyph_draw(&glyph, x + pen - glyph.hang, y, plot);
            pen += glyph.advance;
        } else if (unicode >= 0xA0 || (unicode >= ' ' && unicode < 0x7F)) {
            if (plot) lcd_font_box(x + pen, y, height, plot);
            pen += height / 2;
        }
        if (pen > widest) widest = pen;
    }
    return widest;
}

#endif
