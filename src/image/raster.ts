/** A picture as 8-bit R, G, B, A, row by row from the top. Alpha is straight, not premultiplied. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8Array;
}
