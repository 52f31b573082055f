/* How constant data stays in ROM on each kind of chip, and what a picture and a screen are. */
#ifndef LCD_ROM_H
#define LCD_ROM_H 1 /* The version of these types and of a screen's steps. */

#include <string.h>

#if (defined(__C51__) || defined(__CX51__)) && !defined(LCD_HAVE_STDINT)
/* Keil C51 has no stdint.h. Define LCD_HAVE_STDINT if your project brings one. */
typedef unsigned char uint8_t;
typedef unsigned int uint16_t;
typedef unsigned long uint32_t;
#else
#include <stdint.h>
#endif

/* Declare with LCD_CODE, define with LCD_ROM, read with LCD_ROM_COPY. */
#if defined(__C51__) || defined(__CX51__)
#define LCD_8051 1
#define LCD_CODE code
#elif defined(__SDCC_mcs51)
#define LCD_8051 1
#define LCD_CODE __code
#else
#define LCD_CODE
#endif

#if defined(__AVR__)
#include <avr/pgmspace.h>
#define LCD_ROM PROGMEM
#define LCD_ROM_COPY memcpy_P
#elif defined(ESP8266)
#include <pgmspace.h>
#define LCD_ROM PROGMEM
#define LCD_ROM_COPY memcpy_P
#else
#define LCD_ROM LCD_CODE
#define LCD_ROM_COPY memcpy
#endif

/* AVR allows no array over 32,767 bytes, so there a larger picture comes in parts of this size. */
#define LCD_PART_BYTES 32766u

/* PROGMEM is linked first and must end below 64 KiB, or the Arduino core loses its own tables.
   Bulky pictures go among the code instead. */
#ifdef __AVR__
#define LCD_FAR_ROM(name) __attribute__((section(".text." #name), aligned(2)))
#else
#define LCD_FAR_ROM(name) LCD_ROM
#endif
#ifdef __AVR_HAVE_ELPM__
#define LCD_FAR_ADDRESS(array) (__extension__ pgm_get_far_address(array))
#else
#define LCD_FAR_ADDRESS(array) ((uint16_t)(array))
#endif

/* Lives in ROM. Read it with lcd_picture_info() and lcd_picture_read(). */
typedef struct {
    uint16_t width;
    uint16_t height;
    uint32_t size;
    const uint8_t *bytes;
    /* In place of `bytes` for a bulky picture on AVR, whose address only code can take. */
    uint32_t (*locate)(uint16_t part);
} lcd_picture_t;

/* Lives in ROM. Show it with lcd_show_screen(). */
typedef struct {
    const uint8_t *steps;
    const lcd_picture_t *const *pictures;
} lcd_screen_t;

#elif LCD_ROM_H != 1
#error "These files come from different versions of lcdtool. Run pack and driver again."
#endif
