/* The loader as firmware for QEMU's micro:bit: a Cortex-M0 that receives by interrupt, and keeps the
 * pictures in its own flash through QEMU's model of the nRF51's flash controller. */
#include <string.h>

#include "lcd_loader.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART_STARTRX   REGISTER(0x40002000)
#define UART_STARTTX   REGISTER(0x40002008)
#define UART_RXDRDY    REGISTER(0x40002108)
#define UART_TXDRDY    REGISTER(0x4000211C)
#define UART_INTENSET  REGISTER(0x40002304)
#define UART_ENABLE    REGISTER(0x40002500)
#define UART_RXD       REGISTER(0x40002518)
#define UART_TXD       REGISTER(0x4000251C)
#define NVMC_READY     REGISTER(0x4001E400)
#define NVMC_CONFIG    REGISTER(0x4001E504)
#define NVMC_ERASEPAGE REGISTER(0x4001E508)
#define NVIC_ISER      REGISTER(0xE000E100)
#define SYST_CSR       REGISTER(0xE000E010)
#define SYST_RVR       REGISTER(0xE000E014)
#define UART_IRQ       2

extern uint8_t bss_start[], bss_end[], stack_top[];

void lcd_loader_uart_send(uint8_t byte)
{
    UART_TXDRDY = 0;
    UART_TXD = byte;
    while (!UART_TXDRDY) continue;
}

uint8_t lcd_loader_flash_read(uint32_t address, uint8_t *bytes, uint16_t length)
{
    memcpy(bytes, (const void *)address, length);
    return 0;
}

uint8_t lcd_loader_flash_erase(uint32_t address, uint32_t length)
{
    NVMC_CONFIG = 2;
    NVMC_ERASEPAGE = address;
    while (!NVMC_READY) continue;
    NVMC_CONFIG = 0;
    return length != 1024;
}

uint8_t lcd_loader_flash_program(uint32_t address, const uint8_t *page)
{
    NVMC_CONFIG = 1;
    for (uint32_t at = 0; at < LCD_LOADER_PAGE_BYTES; at += 4) {
        uint32_t word;
        memcpy(&word, page + at, 4);
        REGISTER(address + at) = word;
        while (!NVMC_READY) continue;
    }
    NVMC_CONFIG = 0;
    return 0;
}

static void on_uart(void)
{
    while (UART_RXDRDY) {
        UART_RXDRDY = 0;
        lcd_loader_receive((uint8_t)UART_RXD);
    }
}

static void on_tick(void) {}

static void on_reset(void)
{
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    UART_ENABLE = 4;
    UART_STARTTX = 1;
    UART_STARTRX = 1;
    UART_INTENSET = 1 << 2;
    NVIC_ISER = 1 << UART_IRQ;
    /* A tick each millisecond ends the sleep below. Sleeping keeps QEMU from taking a whole core. */
    SYST_RVR = 16000;
    SYST_CSR = 7;
    for (const char *text = "micro:bit booting\r\n"; *text; text++) lcd_loader_uart_send((uint8_t)*text);
    for (;;) {
        lcd_loader_poll();
        __asm__("wfi");
    }
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*handlers[18])(void);
} vectors = {stack_top, {[0] = on_reset, [14] = on_tick, [15 + UART_IRQ] = on_uart}};
