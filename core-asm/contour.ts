// Contours on a mesh.
