/** The nth argument of a kernel. */
export function word(args: usize, index: usize): usize {
  return load<u32>(args + (index << 2));
}

/** Copies a 4×4 block, turned about its diagonal. Strides are in bytes. */
export function transpose(from: usize, fromStride: usize, to: usize, toStride: usize): void {
  const row0 = v128.load(from);
  const row1 = v128.load(from + fromStride);
  const row2 = v128.load(from + 2 * fromStride);
  const row3 = v128.load(from + 3 * fromStride);
  const low01 = f32x4.shuffle(row0, row1, 0, 4, 1, 5);
  const low23 = f32x4.shuffle(row2, row3, 0, 4, 1, 5);
  const high01 = f32x4.shuffle(row0, row1, 2, 6, 3, 7);
  const high23 = f32x4.shuffle(row2, row3, 2, 6, 3, 7);
  v128.store(to, f64x2.shuffle(low01, low23, 0, 2));
  v128.store(to + toStride, f64x2.shuffle(low01, low23, 1, 3));
  v128.store(to + 2 * toStride, f64x2.shuffle(high01, high23, 0, 2));
  v128.store(to + 3 * toStride, f64x2.shuffle(high01, high23, 1, 3));
}

/** Turns four rows into one line of vectors, a lane for each row, so that work along x is SIMD too. */
export function rowsToLanes(rows: usize, stride: usize, lanes: usize, width: usize): void {
  for (let x: usize = 0; x < width; x += 4)
    inline.always(transpose(rows + (x << 2), stride, lanes + (x << 4), 16));
}

export function lanesToRows(lanes: usize, rows: usize, stride: usize, width: usize): void {
  for (let x: usize = 0; x < width; x += 4)
    inline.always(transpose(lanes + (x << 4), 16, rows + (x << 2), stride));
}
