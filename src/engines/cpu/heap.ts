import { EngineFailure } from "../../core/engine/engine";
import { type Block, CACHE_LINE, roundUp } from "./storage";

export const PAGE = 65536;
export const MAX_PAGES = 65536;
/** 128 MB: room for a solve of about two megapixels. */
export const INITIAL_PAGES = 2048;

/** Growing has a price of its own, and pages that are never touched cost nothing. */
const GROWTH = 128 * 2 ** 20;

/** First fit over a WebAssembly memory. Low addresses go first, as their pages are already mapped. */
export class Heap {
  /** By address. The last one runs to the end of the address space. */
  private readonly gaps: { address: number; bytes: number }[];

  constructor(
    readonly memory: WebAssembly.Memory,
    start: number,
  ) {
    this.gaps = [{ address: start, bytes: Infinity }];
  }

  allocate(wanted: number): Block {
    const bytes = roundUp(Math.max(1, wanted), CACHE_LINE);
    const index = this.gaps.findIndex((gap) => gap.bytes >= bytes);
    const gap = this.gaps[index];
    const { address } = gap;
    this.growTo(address + bytes);
    gap.address += bytes;
    gap.bytes -= bytes;
    if (gap.bytes === 0) this.gaps.splice(index, 1);
    return { address, bytes };
  }

  free({ address, bytes }: Block): void {
    const index = this.gaps.findIndex((gap) => gap.address > address);
    this.gaps.splice(index, 0, { address, bytes });
    this.joinWithNext(index);
    if (index > 0) this.joinWithNext(index - 1);
  }

  private joinWithNext(index: number): void {
    const [gap, next] = [this.gaps[index], this.gaps[index + 1]];
    if (gap.address + gap.bytes !== next.address) return;
    gap.bytes += next.bytes;
    this.gaps.splice(index + 1, 1);
  }

  private growTo(end: number): void {
    const size = this.memory.buffer.byteLength;
    if (end <= size) return;
    try {
      this.memory.grow((roundUp(end, GROWTH) - size) / PAGE);
    } catch {
      const megabytes = Math.ceil(end / 2 ** 20);
      throw new EngineFailure(
        `The solver was refused ${megabytes} MB of memory. Close other programs, or use a smaller map.`,
      );
    }
  }
}
