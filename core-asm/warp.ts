// Dynamic time warping.
