#ifndef UI_H
#define UI_H

#include "lcd_driver.h"

lcd_result_t ui_start(void);
lcd_result_t ui_show_temperature(uint16_t tenths);

#endif
