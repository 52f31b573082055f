#include "ui.h"

#include "Icon.h"
#include "lcd_driver.h"

static const uint16_t digits[DIGIT_FRAME_COUNT] = DIGIT_FRAMES;

lcd_result_t ui_start(void)
{
    lcd_result_t result = lcd_apply_settings();
    return result != LCD_OK ? result : lcd_show_screen(SCREEN_HOME);
}

/* The positions come from the manifest's screen, so moving a digit in the studio moves it here too. */
lcd_result_t ui_show_temperature(uint16_t tenths)
{
    lcd_result_t result = lcd_picture(HOME_TENS_X, HOME_TENS_Y, digits[tenths / 100 % 10]);
    if (result == LCD_OK) result = lcd_picture(HOME_ONES_X, HOME_ONES_Y, digits[tenths / 10 % 10]);
    if (result == LCD_OK) result = lcd_picture(HOME_TENTHS_X, HOME_TENTHS_Y, digits[tenths % 10]);
    return result;
}
