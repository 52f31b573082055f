// A light meter on the HD43-I2C: a photoresistor divider on A0, the module on SDA and SCL.
#include <Wire.h>

#include "src/lcd/Icon.h"
#include "src/lcd/lcd_driver.h"

// The driver's two bus functions. Its longest command is 30 bytes, so each fits Wire's buffer.
int lcd_bus_write(const uint8_t *bytes, uint8_t count) {
  Wire.beginTransmission(LCD_I2C_ADDRESS);
  Wire.write(bytes, count);
  return Wire.endTransmission();
}

void lcd_bus_delay_ms(uint16_t ms) {
  delay(ms);
}

static bool screenIsUp = false;

static bool showScreen() {
  return lcd_apply_settings() == LCD_OK && lcd_show_screen(SCREEN_METER) == LCD_OK;
}

static bool showLevel(int percent) {
  const bool bright = percent >= 30;
  char level[12];
  snprintf(level, sizeof level, "%3d %%", percent);
  return lcd_picture(METER_ICON_X, METER_ICON_Y, bright ? SUN : MOON) == LCD_OK &&
         lcd_text(METER_LEVEL_X, METER_LEVEL_Y, 64, level) == LCD_OK &&
         lcd_text(METER_STATE_X, METER_STATE_Y, 24, bright ? BRIGHT : DARK) == LCD_OK;
}

void setup() {
  pinMode(LED_BUILTIN, OUTPUT);
  Wire.begin();
}

void loop() {
  // A module that was unplugged, or is slow to start, gets the whole screen when it answers again.
  if (!screenIsUp) screenIsUp = showScreen();
  if (screenIsUp) screenIsUp = showLevel(map(analogRead(A0), 0, 1023, 0, 100));
  digitalWrite(LED_BUILTIN, screenIsUp ? LOW : HIGH);
  delay(500);
}
