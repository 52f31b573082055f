/* The loader on a simulated AVR or 8051, where an int has 16 bits. It takes its requests from
 * script.h and prints its replies in hex. Only the end of the region is backed by RAM; the rest
 * reads as erased. */
#include <string.h>

#include "lcd_loader.h"

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#define ROM            PROGMEM
#define ROM_BYTE(byte) pgm_read_byte(&(byte))
static void print(char c)
{
    UCSR0B = 1 << TXEN0;
    while (!(UCSR0A & 1 << UDRE0)) continue;
    UDR0 = (uint8_t)c;
}
#else
#define ROM
#define ROM_BYTE(byte) (byte)
#define SIMULATOR      (*(volatile __xdata char *)0xFFFF)
static void print(char c)
{
    SIMULATOR = 'p';
    SIMULATOR = c;
}
#endif

static const uint8_t script[] ROM = {
#include "script.h"
};

#define BACKED_START (LCD_LOADER_FLASH_START + LCD_LOADER_FLASH_BYTES - sizeof cells)
static uint8_t cells[BACKED_BYTES];

void lcd_loader_uart_send(uint8_t byte)
{
    print('<');
    print("0123456789abcdef"[byte >> 4]);
    print("0123456789abcdef"[byte & 15]);
    print('\n');
}

uint8_t lcd_loader_flash_read(uint32_t address, uint8_t *bytes, uint16_t length)
{
    for (; length > 0; length--, address++) *bytes++ = address < BACKED_START ? 0xFF : cells[address - BACKED_START];
    return 0;
}

uint8_t lcd_loader_flash_erase(uint32_t address, uint32_t length)
{
    if (address < BACKED_START) return 1;
    memset(cells + (address - BACKED_START), 0xFF, (size_t)length);
    return 0;
}

uint8_t lcd_loader_flash_program(uint32_t address, const uint8_t *page)
{
    uint16_t i;
    if (address < BACKED_START) return 1;
    for (i = 0; i < LCD_LOADER_PAGE_BYTES; i++) cells[address - BACKED_START + i] &= page[i];
    return 0;
}

static void play(void)
{
    uint16_t i;
    for (i = 0; i < sizeof script; i++) {
        lcd_loader_receive(ROM_BYTE(script[i]));
        if (ROM_BYTE(script[i]) == 0) lcd_loader_poll();
    }
}

#ifdef __AVR__
/* Paints the stack, and afterwards prints a # for each byte of it that was used. */
int main(void)
{
    volatile uint8_t *top = (volatile uint8_t *)SP, *at;
    for (at = top - 400; at <= top; at++) *at = 0xA5;
    play();
    for (at = top - 400; *at == 0xA5;) at++;
    for (; at <= top; at++) {
        print('#');
        print('\n');
    }
    cli();
    sleep_mode();
    return 0;
}
#else
void main(void)
{
    play();
    SIMULATOR = 's';
}
#endif
