// Rows as lines. A chunk is one aligned 64-byte segment, which its thread moves as four vectors. Neighbouring
// threads take neighbouring segments, so a workgroup moves 512 adjacent bytes of each of eight rows.

alias Word = vec4f;
const LANES = 4u;
const GROUP = vec2u(8, 8);

fn lineCount() -> u32 { return args.height; }
fn lineLength() -> u32 { return args.width; }
fn placeOf(id: vec3u) -> Place { return Place(id.y, id.x); }
fn wordIndex(line: u32, position: u32) -> u32 { return (line * pitchOf(args.width) + position) / LANES; }

fn wordFrom(k: u32, which: u32) -> Word {
  return vec4f(outputs[k][which], outputs[k + 1u][which], outputs[k + 2u][which], outputs[k + 3u][which]);
}
