// The page's end of the 3D view's worker, which is sent only what it lacks.
import type { Transform } from "../../model/camera/transform";
import { EdgewiseError } from "../../model/errors";
import { type Message, Peer } from "../../protocol/peer";
import { type Field, fetchDetail } from "../pixels/field";
import { type Grid, gridOver } from "../pixels/grid";
import type { Painting } from "../pixels/painting";
import { spawn } from "../worker/spawn";
import type { Projection } from "./points";
import type { Attribute } from "./renderer";
import type { CloudCalls } from "./worker";

/** One map's points. */
export interface MapPoints {
  /** Its index in the sequence. Absent for the frame on screen. */
  readonly frame?: number;
  readonly values: Field;
  readonly painting: Painting;
  readonly projection: Projection;
  readonly transform: Transform;
  readonly isSparse: boolean;
}

/** The same at one density. */
export interface Cloud extends MapPoints {
  /** A cloud replaces the last one with its slot. */
  readonly slot: string;
  readonly most: number;
}

/** The page's thread reads and colours this many cells at a time. */
const BAND_CELLS = 200_000;

export function cellsOf({ values: { width, height }, most }: Pick<Cloud, "values" | "most">): Grid {
  return gridOver({ width, height }, most);
}

function contentOf({ values, painting, projection }: Cloud, attribute: Attribute): string {
  return attribute === "colours"
    ? `${values.width}×${values.height} ${painting.key}`
    : `${values.key} ${JSON.stringify(projection)}`;
}

export class CloudClient {
  readonly peer: Peer<object, CloudCalls>;
  /** The most points that it draws. */
  capacity = 0;
  /** By slot and attribute, what the worker has. */
  private readonly held = new Map<string, string>();

  private constructor(private readonly worker: Worker) {
    this.peer = new Peer((message) => worker.postMessage(message), {});
    worker.onmessage = ({ data }: MessageEvent<Message>) => this.peer.receive(data);
    worker.onerror = ({ message }) => this.peer.close(new EdgewiseError(`The 3D view stopped (${message}).`));
  }

  static async start(): Promise<CloudClient> {
    const client = new CloudClient(await spawn("cloud-worker.js"));
    client.capacity = await client.peer.call("capacity", null).catch((error: unknown) => {
      client.stop();
      throw error;
    });
    return client;
  }

  /** Frees all its memory, the GPU's too. */
  stop(): void {
    this.worker.terminate();
  }

  holds(clouds: readonly Cloud[]): boolean {
    return clouds.every((cloud) => this.lacking(cloud).length === 0);
  }

  /** False if it gave up, because the clouds were no longer wanted. */
  async send(clouds: readonly Cloud[], isWanted = (): boolean => true): Promise<boolean> {
    for (const cloud of clouds) if (!(await this.sendOne(cloud, isWanted))) return false;
    return true;
  }

  private lacking(cloud: Cloud): Attribute[] {
    return (["positions", "colours"] as const).filter(
      (attribute) => this.held.get(cloud.slot + attribute) !== contentOf(cloud, attribute),
    );
  }

  private async sendOne(cloud: Cloud, isWanted: () => boolean): Promise<boolean> {
    const { slot, values, painting, projection } = cloud;
    const cells = cellsOf(cloud);
    const rows = Math.ceil(BAND_CELLS / cells.width);
    for (const attribute of this.lacking(cloud)) {
      this.held.delete(slot + attribute);
      for (let row = 0; row < cells.height; row += rows) {
        if (!isWanted()) return false;
        const grid = { ...cells, y: row * cells.step, height: Math.min(rows, cells.height - row) };
        const band = { slot, first: row * cells.width, count: cells.width * cells.height };
        await fetchDetail([values, painting], grid);
        await (attribute === "colours"
          ? this.peer.call("colours", { ...band, colours: painting.paint(grid) })
          : this.peer.call("positions", { ...band, grid, projection, values: values.sample(grid) }));
      }
      this.held.set(slot + attribute, contentOf(cloud, attribute));
    }
    return true;
  }
}
