// Part of every kernel. Rows are padded to 64 bytes, and what lies in the padding never reaches a pixel.

fn pitchOf(width: u32) -> u32 { return (width + 15u) & ~15u; }
