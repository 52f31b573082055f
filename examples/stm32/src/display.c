/* A battery gauge on the e-Display, for a CubeMX project that has I2C1 turned on. */
#include "main.h"

#include <stdio.h>

#include "Icon.h"
#include "display.h"
#include "lcd_driver.h"

extern I2C_HandleTypeDef hi2c1;

#define HAL_ADDRESS (LCD_I2C_ADDRESS << 1)
#define I2C_TIMEOUT_MS 50

/* The driver's three bus functions. */

int lcd_bus_write(const uint8_t *bytes, uint8_t count)
{
    /* The HAL's parameter is not const, but it only reads the bytes. */
    return HAL_I2C_Master_Transmit(&hi2c1, HAL_ADDRESS, (uint8_t *)bytes, count, I2C_TIMEOUT_MS) != HAL_OK;
}

int lcd_bus_read(void)
{
    uint8_t status;

    return HAL_I2C_Master_Receive(&hi2c1, HAL_ADDRESS, &status, 1, I2C_TIMEOUT_MS) == HAL_OK ? status : -1;
}

void lcd_bus_delay_ms(uint16_t ms)
{
    HAL_Delay(ms);
}

/* The bar inside the battery's outline. */
#define BAR_X      (CHARGE_BATTERY_X + 7)
#define BAR_Y      (CHARGE_BATTERY_Y + 7)
#define BAR_WIDTH  68
#define BAR_HEIGHT (BATTERY_HEIGHT - 14)

static bool fill_bar(uint16_t from, uint16_t to, uint16_t color)
{
    lcd_set_foreground(color);
    return from == to || lcd_rect((uint16_t)(BAR_X + from), BAR_Y, (uint16_t)(to - from), BAR_HEIGHT, 1) == LCD_OK;
}

static bool show_level(uint8_t percent)
{
    uint16_t full = (uint16_t)(BAR_WIDTH * percent / 100);
    uint16_t color = percent < 20 ? LCD_RGB(239, 68, 68) : LCD_RGB(34, 197, 94);
    char level[8];

    if (!fill_bar(0, full, color) || !fill_bar(full, BAR_WIDTH, LCD_SETTING_BACKGROUND)) return false;
    lcd_apply_settings();
    snprintf(level, sizeof level, "%3d %%", percent);
    return lcd_text(CHARGE_LEVEL_X, CHARGE_LEVEL_Y, level) == LCD_OK;
}

bool display_show_charge(uint8_t percent)
{
    static bool screen_is_up;

    /* A module that was unplugged, or is slow to start, gets the whole screen when it answers again. */
    if (!screen_is_up) screen_is_up = lcd_show_screen(SCREEN_CHARGE) == LCD_OK;
    if (screen_is_up) screen_is_up = show_level(percent > 100 ? 100 : percent);
    return screen_is_up;
}
