export const SAMPLE_FILES = {
  left: "im0.png",
  right: "im1.png",
  disparity: "disp0.pfm",
  truth: "disp0GT.pfm",
  mask: "mask0nocc.png",
  calibration: "calib.txt",
} as const;
