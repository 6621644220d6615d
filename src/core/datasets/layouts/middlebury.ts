import { childPath, nameOf, stemOf } from "../../paths";
import { calibrationIn, findIn, type Listing } from "../listings";
import { readName, roleByExtension } from "../names";
import type { Layout, SceneFiles } from "../scene";

/** The numbers of the left and right view in the sets of 2014, 2003 and 2005. */
const PAIRS = [
  { prefix: "im", left: 0, right: 1 },
  { prefix: "im", left: 2, right: 6 },
  { prefix: "view", left: 1, right: 5 },
];

/** Sample counts, deviations and vertical disparities come with the full sets. */
const BY_PRODUCT = /^disp\d(-n|-sd|y)\./i;

function viewOf(root: Listing, prefix: string, view: number, others: readonly string[]): SceneFiles {
  const find = (pattern: string): string | undefined =>
    findIn(root.path, root.rasters, new RegExp(`^${pattern}\\.`, "i"));
  const truth = find(`disp${view}[-_]?gt`);
  const own = root.rasters.filter((name) => new RegExp(`^disp${view}(?!\\d)`, "i").test(name));
  const depths = [...own, ...others].filter((name) => {
    const { role = "depth" } = readName(stemOf(name));
    return role === "depth" && !BY_PRODUCT.test(name) && roleByExtension(name) !== "image";
  });
  return {
    name: nameOf(root.path),
    image: find(`${prefix}${view}`),
    depths: depths.map((name) => childPath(root.path, name)),
    truth: truth ?? (others.length > 0 || own.length > 0 ? find("(gt|truth)") : undefined),
    mask: find(`mask${view}nocc`),
    calibration: calibrationIn(root),
  };
}

export const middlebury: Layout = {
  label: "Middlebury",
  reach: 0,
  match(root) {
    const has = (pattern: string): boolean => {
      const matcher = new RegExp(`^${pattern}`, "i");
      return root.rasters.some((name) => matcher.test(name));
    };
    if (!has("disp\\d")) return undefined;
    // im0, im1, im2 and on, each with its map, are frames and not a pair.
    if (has("disp[347-9]") || (has("disp[01]") && has("disp2"))) return undefined;
    const pair = PAIRS.find(({ prefix, left }) => has(`disp${left}(?!\\d)`) && has(`${prefix}${left}\\.`));
    const { prefix, left, right } = pair ?? PAIRS[0];
    if (!pair && !(has("disp0(?!\\d)") && (calibrationIn(root) ?? has("im1\\.")))) return undefined;

    const others = root.rasters.filter((name) => !/^disp\d/i.test(name) && roleByExtension(name) === "depth");
    const [first, second] = [viewOf(root, prefix, left, others), viewOf(root, prefix, right, [])];
    const scenes: SceneFiles[] = [{ ...first, right: second.image }];
    if (second.depths.length > 0 || second.truth) scenes.push({ ...second, name: `${second.name}/right` });
    return { isOneScene: true, scenes: () => scenes };
  },
};
