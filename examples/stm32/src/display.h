#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdbool.h>
#include <stdint.h>

/* Call it after MX_I2C1_Init(), as often as you like. Returns false while the module does not answer. */
bool display_show_charge(uint8_t percent);

#endif
