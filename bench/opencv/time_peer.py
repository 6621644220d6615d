"""time_peer.py PEER GUIDE MAP.npy FACTOR|HOLES.npy: prints the milliseconds of one call, after one to warm up."""
import sys
import time

import cv2
import numpy as np

import peers

name, guide, values, detail = sys.argv[1:]
argument = np.isfinite(np.load(detail)) if detail.endswith(".npy") else int(detail)
call = getattr(peers, name)(cv2.imread(guide), np.load(values), argument)
call()
started = time.perf_counter()
call()
print(1000 * (time.perf_counter() - started))
