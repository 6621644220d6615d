import type { VNode } from "preact";

/** Strokes on a grid of 16. */
const PATHS = {
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10M2.5 2.5L6 6M13.5 2.5L10 6M13.5 13.5L10 10M2.5 13.5L6 10",
  region: "M2.5 5V3.5h2M7 3.5h2M11.5 3.5h2V5M13.5 7v2M13.5 11v1.5h-2M9 12.5H7M4.5 12.5h-2V11M2.5 9V7",
  line: "M2 13.5h12M2 10l3.5-.5L7 4l3 .5 1 3.5 3-1",
  brush:
    "M13.5 2.5c-2.5 1-5.5 4.5-7 6.5l1.5 1.5c2-1.5 5-5 5.5-8zM5.5 10.5c-2.5 0-1.5 2.5-3.5 3 2.5.7 5 0 4.8-1.8",
  cube: "M8 1.8l5.5 3v6.4L8 14.2l-5.5-3V4.8zM2.5 4.8L8 7.8l5.5-3M8 7.8v6.4",
  swap: "M3 5.5h10L10.5 3M13 10.5H3L5.5 13",
  panel: "M2 2.5h12v11H2zM10 2.5v11",
  help: "M8 1.7a6.3 6.3 0 100 12.6A6.3 6.3 0 008 1.7zM6.2 6.3c0-2.2 3.6-2.2 3.6 0C9.8 7.8 8 7.6 8 9.3M8 11.3v.4",
  close: "M4 4l8 8M12 4l-8 8",
  reset: "M3 2.5V6h3.5M3.3 6A5 5 0 113 9",
  undo: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 010 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3",
  copy: "M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1",
  chevron: "M6 4l4 4-4 4",
  warning: "M8 2l6.5 11.5h-13zM8 6.3v3.4M8 11.4v.4",
  info: "M8 1.7a6.3 6.3 0 100 12.6A6.3 6.3 0 008 1.7zM8 7.3v4M8 4.8v.4",
  play: "M5 3v10l8-5z",
  pause: "M4.5 3.5h2v9h-2zM9.5 3.5h2v9h-2z",
  previous: "M4.5 4v8M11.5 4l-4 4 4 4",
  next: "M11.5 4v8M4.5 4l4 4-4 4",
  wipe: "M6 5L3 8l3 3M10 5l3 3-3 3",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
