// Columns as lines. Neighbouring threads take neighbouring columns, so a workgroup moves 256 adjacent bytes
// of each of sixteen rows.

alias Word = f32;
const LANES = 1u;
const GROUP = vec2u(64, 1);

fn lineCount() -> u32 { return args.width; }
fn lineLength() -> u32 { return args.height; }
fn placeOf(id: vec3u) -> Place { return Place(id.x, id.y); }
fn wordIndex(line: u32, position: u32) -> u32 { return position * pitchOf(args.width) + line; }
fn wordFrom(k: u32, which: u32) -> Word { return outputs[k][which]; }
