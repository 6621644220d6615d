import { type Derived, fetchDetail } from "../pixels/field";
import type { Grid } from "../pixels/grid";
import type { Editor } from "../state/state";

/** Whether the exact pixels of a grid are at hand. If not, `detailArrivals` rises once they are. */
export function hasDetail({ store }: Editor, sources: readonly Derived[], ...grids: Grid[]): boolean {
  const arrivals = grids.flatMap((grid) => fetchDetail(sources, grid) ?? []);
  if (arrivals.length === 0) return true;
  void Promise.all(arrivals).then(() => store.update({ detailArrivals: store.state.detailArrivals + 1 }));
  return false;
}
