// Makes the meshes in this folder: gmsh blocks.geo -
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 3, 2, 1};
Transfinite Curve{:} = 2;
Transfinite Curve{9:12} = 3;
Transfinite Surface{:};
Transfinite Volume{1};
Physical Surface("left", 1) = {1};
Physical Surface("both ends", 2) = {1, 2};
Physical Surface(7) = {5};
Physical Volume("body", 1) = {1};

Mesh 3;
Mesh.SaveParametric = 1;
Mesh.MshFileVersion = 4.1; Mesh.Binary = 0; Save "tet4-41.msh";
Mesh.Binary = 1; Save "tet4-41-binary.msh";
Mesh.MshFileVersion = 2.2; Save "tet4-22-binary.msh";
Mesh.Binary = 0; Save "tet4-22.msh";
Mesh.SaveParametric = 0;

Mesh.MshFileVersion = 4.1;
Mesh.SecondOrderIncomplete = 1;
SetOrder 2; Save "tet10.msh";

Delete Meshes;
Recombine Surface{:};
Mesh 3;
SetOrder 2; Save "hex20.msh";

Delete Meshes;
Mesh.ElementOrder = 1;
Mesh 3;
PartitionMesh 2; Save "hex8-partitioned.msh";
