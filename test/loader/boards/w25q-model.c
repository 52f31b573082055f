/* A strict W25Q on the SPI bus, whose cells are a file. It ends the process at any instruction that
 * a real chip would ignore or mangle, and at any access outside the loader's region. */
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lcd_loader.h"
#include "lcd_w25q.h"

static uint8_t *cells;
static uint32_t chip_bytes;
static uint8_t sent[5 + 256];
static size_t sent_bytes;
static int is_selected, write_enabled;
static int busy_polls = 3; /* as after a reset in the middle of an erase */
static long changes;

static long option(const char *name, long otherwise)
{
    return getenv(name) ? atol(getenv(name)) : otherwise;
}

static void require(int holds, const char *rule)
{
    if (holds) return;
    fprintf(stderr, "broken rule: %s (instruction %02X)\n", rule, sent[0]);
    exit(70);
}

void w25q_model_open(const char *file)
{
    int descriptor = open(file, O_RDWR);
    chip_bytes = (uint32_t)lseek(descriptor, 0, SEEK_END);
    cells = mmap(NULL, chip_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    require(cells != MAP_FAILED, "the chip's file can be mapped");
}

static size_t header_bytes(void)
{
    return sent[0] == 0x13 || sent[0] == 0x12 || sent[0] == 0x21 || sent[0] == 0xDC ? 5 : 4;
}

static uint32_t address_for(uint32_t length)
{
    uint32_t address = 0;
    require(sent_bytes >= header_bytes(), "a whole address");
    require(busy_polls == 0, "only the status is read while the chip is busy");
    for (size_t i = 1; i < header_bytes(); i++) address = address << 8 | sent[i];
    require((int64_t)address >= (int64_t)LCD_LOADER_FLASH_START, "nothing before the region");
    require((uint64_t)address + length <= LCD_LOADER_FLASH_START + LCD_LOADER_FLASH_BYTES, "nothing after the region");
    return address % chip_bytes;
}

/* Erases if `data` is null. At change number CUT_AT the power fails, and each bit has got there
 * with a chance of CUT_PERCENT. */
static void change(uint32_t address, uint32_t length, const uint8_t *data)
{
    int is_cut = ++changes == option("CUT_AT", 0);
    long percent = option("CUT_PERCENT", 50);
    require(write_enabled, "write enable comes before each change");
    write_enabled = 0;
    if (option("WRITE_PROTECTED", 0)) return;
    for (uint32_t i = 0; i < length; i++) {
        uint8_t *cell = cells + address + i;
        uint8_t flips = *cell ^ (data ? *cell & data[i] : 0xFF);
        for (int bit = 0; is_cut && bit < 8; bit++) {
            if (rand() % 100 >= percent) flips &= (uint8_t)~(1 << bit);
        }
        *cell ^= flips;
    }
    if (is_cut) exit(0);
    busy_polls = 2;
}

static void erase(uint32_t length)
{
    uint32_t address = address_for(length);
    require(sent_bytes == header_bytes() && address % length == 0, "an erase is aligned, and ends with its address");
    change(address, length, NULL);
}

static void program(void)
{
    uint32_t length = (uint32_t)(sent_bytes - header_bytes());
    uint32_t address = address_for(length);
    require(length > 0 && address % 256 + length <= 256, "a program stays within one page");
    change(address, length, sent + header_bytes());
}

void lcd_w25q_select(uint8_t selected)
{
    require(!selected != !is_selected, "select and release take turns");
    is_selected = selected;
    if (selected) sent_bytes = 0;
    else if (sent[0] == 0x06) write_enabled = busy_polls == 0;
    else if (sent[0] == 0x20 || sent[0] == 0x21) erase(4096);
    else if (sent[0] == 0xD8 || sent[0] == 0xDC) erase(65536);
    else if (sent[0] == 0x02 || sent[0] == 0x12) program();
}

void lcd_w25q_send(const uint8_t *bytes, uint16_t length)
{
    require(is_selected && sent_bytes + length <= sizeof sent, "at most a page is sent, to a selected chip");
    memcpy(sent + sent_bytes, bytes, length);
    sent_bytes += length;
}

void lcd_w25q_receive(uint8_t *bytes, uint16_t length)
{
    require(is_selected && sent_bytes > 0 && length > 0, "an instruction comes before its answer");
    if (getenv("NO_CHIP")) {
        memset(bytes, (int)option("NO_CHIP", 0), length);
    } else if (sent[0] == 0x05) {
        bytes[0] = (uint8_t)(busy_polls > 0 ? 0x03 : write_enabled << 1);
        if (busy_polls > 0) busy_polls--;
    } else if (sent[0] == 0x9F) {
        require(length == 3 && busy_polls == 0, "the id is three bytes, from an idle chip");
        bytes[0] = 0xEF;
        bytes[1] = 0x40;
        bytes[2] = (uint8_t)__builtin_ctz(chip_bytes);
    } else {
        require((sent[0] == 0x03 || sent[0] == 0x13) && sent_bytes == header_bytes(), "a known instruction");
        memcpy(bytes, cells + address_for(length), length);
    }
}
