/** Where Debian's arduino-core-avr stands. */
export const ARDUINO_AVR = '/usr/share/arduino/hardware/arduino/avr';

/** What the Arduino IDE passes for an Uno. */
export const ARDUINO_FLAGS = [
  ...['-mmcu=atmega328p', '-DF_CPU=16000000L', '-DARDUINO=10819', '-DARDUINO_ARCH_AVR'],
  ...['cores/arduino', 'variants/standard', 'libraries/Wire/src'].map(
    (folder) => `-I${ARDUINO_AVR}/${folder}`,
  ),
];
