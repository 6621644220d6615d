// The two passes of the 3D view: the points as squares, and eye-dome lighting on what they leave.
import { HOLE } from "./points";

const HEAD = "#version 300 es\nprecision highp float;\nprecision highp int;\n";

/** The depth buffer holds the distance's logarithm, over this many octaves about the pivot's. */
const OCTAVES = "32.0";

export const POINTS = {
  vertex: `${HEAD}
layout(location = 0) in vec3 position;
layout(location = 1) in vec4 colour;
uniform mat3x4 matrix;
uniform vec2 screen;
uniform vec2 spacing;
uniform bool picking;
uniform int first;
flat out vec4 paint;

void main() {
  vec3 seen = vec4(position, 1.0) * matrix;
  bool hidden = position.z > ${HOLE / 2} || seen.z < 0.02;
  vec2 place = (2.0 * seen.xy / seen.z / screen - 1.0) * vec2(1.0, -1.0);
  gl_Position = hidden ? vec4(2.0, 2.0, 2.0, 1.0) : vec4(place, 2.0 * log2(seen.z) / ${OCTAVES}, 1.0);
  // A square closes the gap to its neighbours.
  gl_PointSize = hidden ? 1.0 : clamp(ceil((spacing.x + spacing.y * position.z) / seen.z + 0.15), 1.0, 16.0);
  vec4 number = vec4((ivec4(first + gl_VertexID + 1) >> ivec4(0, 8, 16, 24)) & 255) / 255.0;
  paint = picking ? number : vec4(colour.a > 0.0 ? colour.rgb : vec3(0.5), 1.0);
}`,
  fragment: `${HEAD}
flat in vec4 paint;
out vec4 pixel;

void main() {
  pixel = paint;
}`,
};

/** Darkens a pixel by how far it lies behind its neighbours, which shows slopes and edges without normals. */
export const LIGHTING = {
  vertex: `${HEAD}
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`,
  fragment: `${HEAD}
uniform sampler2D colours;
uniform highp sampler2D depths;
uniform int reach;
uniform float strength;
out vec4 pixel;

float behind(float own, ivec2 at) {
  return max(0.0, own - texelFetch(depths, clamp(at, ivec2(0), textureSize(depths, 0) - 1), 0).r);
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy), across = ivec2(reach, 0), up = ivec2(0, reach);
  float own = texelFetch(depths, at, 0).r;
  float sum = behind(own, at + across) + behind(own, at - across) + behind(own, at + up) + behind(own, at - up);
  vec4 colour = texelFetch(colours, at, 0);
  pixel = vec4(colour.rgb * mix(0.3, 1.0, exp(-strength * ${OCTAVES} * sum)), colour.a);
}`,
};
