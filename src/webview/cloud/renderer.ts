// Holds clouds in WebGL2 buffers, and draws them on a canvas of its own.
import { compose, type Transform } from "../../model/camera/transform";
import { EdgewiseError } from "../../model/errors";
import type { Point } from "../../model/numbers";
import { type Size, sameSize } from "../../model/raster";
import type { Sight } from "./framing";
import { LIGHTING, POINTS } from "./shaders";

/** The number of each is its location in the vertex shader. */
const ATTRIBUTES = ["positions", "colours"] as const;
export type Attribute = (typeof ATTRIBUTES)[number];

/** The cloud in a slot, which has a point or a hole for each cell of `cells`. */
export interface Part {
  readonly slot: string;
  readonly cells: Size;
  /** From its own camera to the one that the sight is for. */
  readonly transform: Transform;
  readonly isSparse: boolean;
}

export interface Look extends Sight {
  readonly parts: readonly Part[];
}

/** A cell of one of a look's parts. */
export interface Hit {
  readonly part: number;
  readonly cell: number;
}

const countOf = ({ cells }: Part): number => cells.width * cells.height;

/** Squares overlap a little, or a slanted surface would show gaps. */
const [OVERLAP, TERRAIN_OVERLAP] = [1.3, 1.8];
/** A lidar's lone points would be specks at the size of one cell. */
const SPARSE_SIDE = 4;
/** How much a slope darkens. */
const SHADING = 0.16;
/** A click takes the point that is nearest to it within this many pixels. */
const PICK_REACH = 8;

/** The side of a point at the pivot, in pixels. */
function spacingOf({ breadth, growth }: Look, { cells, isSparse }: Part): number {
  return ((isSparse ? SPARSE_SIDE : growth[1] === 0 ? TERRAIN_OVERLAP : OVERLAP) * breadth) / cells.width;
}

function programOf(gl: WebGL2RenderingContext, { vertex, fragment }: typeof POINTS): WebGLProgram {
  const program = gl.createProgram();
  const shaders = [vertex, fragment].map((source, index) => {
    const shader = gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  const logs = [gl.getProgramInfoLog(program), ...shaders.map((shader) => gl.getShaderInfoLog(shader))];
  throw new EdgewiseError(`The graphics driver refused the 3D view. ${logs.join(" ")}`);
}

export class Renderer {
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly gl: WebGL2RenderingContext;
  private readonly points: WebGLProgram;
  private readonly lighting: WebGLProgram;
  private readonly target: WebGLFramebuffer;
  private textures: WebGLTexture[] = [];
  private readonly slots = new Map<string, Record<Attribute, WebGLBuffer>>();

  constructor() {
    const gl = this.canvas.getContext("webgl2", { antialias: false, depth: false });
    if (!gl)
      throw new EdgewiseError(
        "The 3D view needs WebGL2, which this window does not have. Turn on hardware acceleration, or export the points as PLY.",
      );
    this.gl = gl;
    [this.points, this.lighting] = [programOf(gl, POINTS), programOf(gl, LIGHTING)];
    this.target = gl.createFramebuffer();
  }

  /** How many points are worth drawing. A driver that draws in software would take many seconds over millions. */
  get capacity(): number {
    const { gl } = this;
    const name = gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER;
    return /swiftshader|llvmpipe|softpipe|basic render/i.test(String(gl.getParameter(name)))
      ? 700_000
      : 6_000_000;
  }

  /** Stores `data` for the cells from `first` on, of `count` in all. The first part comes first. */
  store(slot: string, attribute: Attribute, first: number, count: number, data: ArrayBufferView): void {
    const [{ gl }, bytes] = [this, attribute === "positions" ? 12 : 4];
    if (!this.slots.has(slot))
      this.slots.set(slot, { positions: gl.createBuffer(), colours: gl.createBuffer() });
    gl.bindBuffer(gl.ARRAY_BUFFER, this.slots.get(slot)![attribute]);
    if (first === 0) gl.bufferData(gl.ARRAY_BUFFER, count * bytes, gl.STATIC_DRAW);
    gl.bufferSubData(gl.ARRAY_BUFFER, first * bytes, data);
  }

  draw(look: Look): ImageBitmap {
    const { gl, lighting } = this;
    this.drawPoints(look, false);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.useProgram(lighting);
    // A neighbour within the pixel's own square would show the squares, and not the surface.
    const reach = Math.min(Math.ceil(spacingOf(look, look.parts[0]) + 0.5), 16);
    gl.uniform1i(gl.getUniformLocation(lighting, "depths"), 1);
    gl.uniform1i(gl.getUniformLocation(lighting, "reach"), reach);
    // A slope is as dark at any zoom, and on any screen.
    const focal = Math.hypot(...look.matrix.slice(0, 3)) / Math.hypot(...look.matrix.slice(8, 11));
    gl.uniform1f(gl.getUniformLocation(lighting, "strength"), (SHADING * focal) / reach);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    // Reading a pixel waits for the picture, so that frames cannot pile up and the page never waits for one.
    this.read(0, 0, 1, 1);
    return this.canvas.transferToImageBitmap();
  }

  /** The cell whose point is seen at a pixel, or near it. */
  pick(look: Look, { x, y }: Point): Hit | undefined {
    this.drawPoints(look, true);
    const side = 2 * PICK_REACH + 1;
    const numbers = this.read(
      Math.floor(x) - PICK_REACH,
      look.height - 1 - Math.floor(y) - PICK_REACH,
      side,
      side,
    );
    const off = (at: number): number =>
      Math.hypot((at % side) - PICK_REACH, Math.floor(at / side) - PICK_REACH);
    const hits = [...numbers.keys()].filter((at) => numbers[at] > 0).sort((a, b) => off(a) - off(b));
    if (hits.length === 0) return undefined;
    let [part, cell] = [0, numbers[hits[0]] - 1];
    while (cell >= countOf(look.parts[part])) cell -= countOf(look.parts[part++]);
    return { part, cell };
  }

  private read(x: number, y: number, width: number, height: number): Uint32Array {
    const [{ gl }, bytes] = [this, new Uint8Array(4 * width * height)];
    gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    if (gl.getError() !== gl.NO_ERROR || gl.isContextLost())
      throw new EdgewiseError("The graphics driver could not draw the points. Move the view to try again.");
    return new Uint32Array(bytes.buffer);
  }

  /** The target's colours stay bound to texture unit 0, and its depths to unit 1. */
  private resize({ width, height }: Size): void {
    const { gl, canvas } = this;
    [canvas.width, canvas.height] = [width, height];
    gl.viewport(0, 0, width, height);
    for (const texture of this.textures) gl.deleteTexture(texture);
    const layers = [
      [gl.COLOR_ATTACHMENT0, gl.RGBA8],
      [gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT32F],
    ];
    this.textures = layers.map(([attachment, format], unit) => {
      const texture = gl.createTexture();
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
      return texture;
    });
  }

  private drawPoints(look: Look, picking: boolean): void {
    const { gl, points } = this;
    const { parts, matrix, growth, width, height } = look;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.target);
    if (this.textures.length === 0 || !sameSize(this.canvas, look)) this.resize(look);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.disable(gl.DITHER);
    gl.useProgram(points);
    const uniform = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(points, name);
    gl.uniform2f(uniform("screen"), width, height);
    gl.uniform1i(uniform("picking"), Number(picking));
    let first = 0;
    for (const part of parts) {
      const toScreen = compose([...matrix, 0, 0, 0, 1], part.transform).slice(0, 12);
      gl.uniformMatrix3x4fv(uniform("matrix"), false, toScreen);
      gl.uniform2fv(
        uniform("spacing"),
        growth.map((share) => share * spacingOf(look, part)),
      );
      gl.uniform1i(uniform("first"), first);
      for (const [location, attribute] of ATTRIBUTES.entries()) {
        gl.bindBuffer(gl.ARRAY_BUFFER, this.slots.get(part.slot)![attribute]);
        gl.enableVertexAttribArray(location);
        if (attribute === "positions") gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
        else gl.vertexAttribPointer(location, 4, gl.UNSIGNED_BYTE, true, 0, 0);
      }
      gl.drawArrays(gl.POINTS, 0, countOf(part));
      first += countOf(part);
    }
    for (const location of ATTRIBUTES.keys()) gl.disableVertexAttribArray(location);
  }
}
