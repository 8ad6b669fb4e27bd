import { describe, expect, it } from 'vitest';
import { readHistory } from '../../ts/io/history-reader.js';
import { inputFile } from '../support/files.js';

const ROWS = [
  [0, 0],
  [0.5, 1250.5],
  [2, -0.25],
];

describe('a CSV history', () => {
  it.each([
    '0,0\n0.5,1250.5\n2,-0.25',
    '\ufeff"time","force"\r\n"0","0"\r\n"0,5","1250,5"\r\n"2","-0,25"\r\n',
    'Rig 3, "hot";\n;\nTime;Force\ns;N\n0;0\n0,5;1.250,5\n;\n2;−0,25\n;\n',
    'sep=;\n0;0\n0.5;1’250.5\n2;-25 %\n',
    '\t0\t0\t\r\t5E-01\t1\u202f250,5\t\r\t2\t-,25\t\r',
    '# t f\n  0   0\n  0.5   1250.5\n# unloading\n  2  -0.25\n',
    't,f,remark\n0,0,start\n0.5,1250.5,\n2,-0.25,end\n',
    '0, 0\n0.5,"1,250.5"\n0.5,1250.5\n2, -0.25\n',
  ])('reads %j', (text) => {
    const file = inputFile('load.csv', text);
    expect(readHistory(file)).toEqual(ROWS);
    expect(file.warnings).toEqual([]);
  });

  it.each([
    ['0,0\n0.5,1250.5\n2,-0.25\nTotal,1250.25\n', /line 4 on/],
    ['force,time\n0,0\n1250.5,0.5\n-0.25,2\n', /other order/],
    ['Specimen,7\n0,0\n0.5,1250.5\n2,-0.25\n', /line 1, .* title/],
    ['t,f (%)\n0,0\n0.5,1250.5\n2,-0.25\n', /as they stand/],
  ])('warns of %j', (text, warning) => {
    const file = inputFile('load.csv', text);
    expect(readHistory(file)).toEqual(ROWS);
    expect(file.warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    ['0,0\n1,#N/A\n2,1\n', /load\.csv:2: expected two numbers/],
    ['t,f\nNaN,0\n1,1\n', /load\.csv:2: expected two numbers/],
    ['0,O\n1,1\n2,1\n', /load\.csv:1: expected two numbers/],
    ['"a\ntitle"\n0,0\n1,1\n2,\n', /load\.csv:5: expected two numbers/],
    ['0,0,0\n1,2,3\n', /load\.csv:1: expected two columns/],
    ['0,0,\n1,,3\n', /load\.csv:2: .* other columns/],
    ['0\t0\n1\t1,250\n', /load\.csv:2: 1,250 may have a decimal mark or a thousands separator/],
    ['0;0\n1;1.250\n', /load\.csv:2: 1\.250 may have/],
    ['0;0,5\n1;0.5\n', /decimal point, but 0,5 on line 1/],
    ['0,0\n1,"1\n2,2\n', /load\.csv:2: a quote is not closed/],
    ['0,0\n2,1\n\n1,1\n', /load\.csv:4: times must rise/],
    ['time,force\n', /no row has just two numbers/],
    ['PK\x03\x04\0\0', /workbook/],
  ])('refuses %j', (text, message) => {
    expect(() => readHistory(inputFile('load.csv', text))).toThrow(message);
  });
});
