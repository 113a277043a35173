/** An array that starts with one of Arduino_GFX's operations. */
export const looksLikeArduinoGfx = (text: string): boolean =>
  /\bBEGIN_WRITE\s{0,80},/.test(text) &&
  /\bWRITE_(?:COMMAND_(?:8|16|BYTES)|C8_D8|C8_D16|C8_BYTES|C16_D16)\s{0,80},/.test(text)
