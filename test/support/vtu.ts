import { deflateSync } from 'node:zlib';

const WRITERS = {
  UInt8: [1, 'setUint8', Number],
  Int32: [4, 'setInt32', Number],
  UInt32: [4, 'setUint32', Number],
  Int64: [8, 'setBigInt64', BigInt],
  UInt64: [8, 'setBigUint64', BigInt],
  Float32: [4, 'setFloat32', Number],
  Float64: [8, 'setFloat64', Number],
};
const BLOCK = 32;

/** A unit cube as a voxel, a hexahedron next to it, and a quadrangle on its far face. */
export const twoCubes = () => ({
  points: [0, 1].flatMap((z) => [0, 1].flatMap((y) => [0, 1, 2].map((x) => [x, y, z]))),
  cells: [
    [11, 0, 1, 3, 4, 6, 7, 9, 10],
    [9, 2, 5, 11, 8],
    [12, 1, 2, 5, 4, 7, 8, 11, 10],
  ],
  cellData: { 'gmsh:physical': [1, 1, 0], material: [-3, 0, 7] },
  pointData: { held: [1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0] },
});

/** A VTU file. A cell is its type and then its points; `storage` is ascii, binary, raw or base64. */
export function vtuFile(pieces, { storage = 'ascii', zlib = false, header = 'UInt32', order = 'LittleEndian' } = {}) {
  const pack = (type, values) => {
    const [width, method, convert] = WRITERS[type];
    const view = new DataView(new ArrayBuffer(width * values.length));
    values.forEach((value, index) => view[method](width * index, convert(value), order === 'LittleEndian'));
    return Buffer.from(view.buffer);
  };
  const chunksOf = (data) => {
    if (!zlib) return [Buffer.concat([pack(header, [data.length]), data])];
    const blocks = Array.from({ length: Math.ceil(data.length / BLOCK) }, (_, index) =>
      deflateSync(data.subarray(BLOCK * index, BLOCK * (index + 1))),
    );
    return [
      pack(header, [blocks.length, BLOCK, data.length % BLOCK, ...blocks.map(({ length }) => length)]),
      Buffer.concat(blocks),
    ];
  };
  let appended = Buffer.alloc(0);
  const array = (name, type, values, extra = '') => {
    const tag = `<DataArray type="${type}" Name="${name}" ${extra}`;
    if (storage === 'ascii') return `${tag} format="ascii">${values.join(' ')}</DataArray>`;
    const chunks = chunksOf(pack(type, values));
    const text = chunks.map((chunk) => chunk.toString('base64')).join('');
    if (storage === 'binary') return `${tag} format="binary">\n${text}\n</DataArray>`;
    const offset = appended.length;
    appended = Buffer.concat([appended, ...(storage === 'raw' ? chunks : [Buffer.from(text)])]);
    return `${tag} format="appended" offset="${offset}"/>`;
  };
  const labels = (data = {}) => Object.entries(data).map(([name, values]) => array(name, 'Int64', values));
  const lines = pieces.flatMap(({ points, cells, cellData, pointData }) => {
    let end = 0;
    return [
      `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">`,
      `<Points>${array('Points', 'Float32', points.flat(), 'NumberOfComponents="3"')}</Points>`,
      '<Cells>',
      array(
        'connectivity',
        'Int64',
        cells.flatMap((cell) => cell.slice(1)),
      ),
      array(
        'offsets',
        'Int32',
        cells.map((cell) => (end += cell.length - 1)),
      ),
      array(
        'types',
        'UInt8',
        cells.map(([type]) => type),
      ),
      '</Cells>',
      `<CellData>${labels(cellData).join('\n')}</CellData>`,
      `<PointData>${labels(pointData).join('\n')}</PointData>`,
      '</Piece>',
    ];
  });
  const compressor = zlib ? 'compressor="vtkZLibDataCompressor"' : '';
  const root = `<VTKFile type="UnstructuredGrid" byte_order="${order}" header_type='${header}' ${compressor}>`;
  const head = [
    '<?xml version="1.0"?>',
    '<!-- a <comment> -->',
    root,
    '<UnstructuredGrid>',
    ...lines,
    '</UnstructuredGrid>',
  ];
  const tail = appended.length > 0 ? [`<AppendedData encoding="${storage}">\n _`, appended, '\n</AppendedData>'] : [];
  return Buffer.concat([head.join('\n'), ...tail, '</VTKFile>\n'].map((part) => Buffer.from(part)));
}
