/* Stands in for a board: prints each I2C write as a line that `lcdtool preview --frames` reads. */
#include <stdio.h>

#include "ui.h"

int lcd_bus_write(const uint8_t *bytes, uint8_t count)
{
    for (uint8_t i = 0; i < count; i++) printf(i + 1 < count ? "%02x " : "%02x\n", bytes[i]);
    return 0;
}

void lcd_bus_delay_ms(uint16_t ms)
{
    (void)ms;
}

int main(void)
{
    return ui_start() != LCD_OK || ui_show_temperature(198) != LCD_OK;
}
