// What surveys and software do to banks. Each keeps the river's true axis, widths and length.
import { random } from "./random.ts";
import type { MadeRiver } from "./river.ts";

function withBanks(river: MadeRiver, redraw: (bank: Float64Array) => Float64Array): MadeRiver {
  return { ...river, left: redraw(river.left), right: redraw(river.right) };
}

/** Moves each bank vertex across its bank by up to `metres`; by default, 3 % of the least width. */
export function noisy(river: MadeRiver, metres = 0.03 * leastWidth(river), seed = 1): MadeRiver {
  const next = random(seed);
  return withBanks(river, (bank) => {
    const rough = new Float64Array(bank.length);
    for (let i = 0; i < bank.length; i += 2) {
      const before = Math.max(0, i - 2), after = Math.min(bank.length - 2, i + 2);
      const along = Math.atan2(bank[after + 1] - bank[before + 1], bank[after] - bank[before]);
      const shift = metres * (2 * next() - 1);
      rough[i] = bank[i] - shift * Math.sin(along);
      rough[i + 1] = bank[i + 1] + shift * Math.cos(along);
    }
    return rough;
  });
}

/** Redraws the banks along the edges of square pixels; by default, ten to the least width. */
export function pixelated(river: MadeRiver, pixel = leastWidth(river) / 10): MadeRiver {
  return withBanks(river, (bank) => {
    let column = Math.round(bank[0] / pixel), row = Math.round(bank[1] / pixel);
    const corners = [column, row];
    for (let i = 2; i < bank.length; i += 2) {
      const [x0, y0, x1, y1] = bank.subarray(i - 2, i + 2).map((value) => value / pixel);
      const lastColumn = Math.round(x1), lastRow = Math.round(y1);
      while (column !== lastColumn || row !== lastRow) {
        // Step along whichever axis the segment next passes a pixel's centre on.
        const east = Math.sign(lastColumn - column), north = Math.sign(lastRow - row);
        const untilColumn = east ? (column + east / 2 - x0) / (x1 - x0) : Infinity;
        const untilRow = north ? (row + north / 2 - y0) / (y1 - y0) : Infinity;
        if (untilColumn <= untilRow) column += east;
        else row += north;
        // An outline of pixels never doubles back along one edge.
        if (corners.at(-4) === column && corners.at(-3) === row) corners.length -= 2;
        else corners.push(column, row);
      }
    }
    return Float64Array.from(corners, (value) => value * pixel);
  });
}

/** Gives every `every`th bank vertex twice, starting with the first. */
export function repeated(river: MadeRiver, every = 7): MadeRiver {
  return withBanks(river, (bank) => {
    const xy: number[] = [];
    for (let i = 0; i < bank.length; i += 2) {
      xy.push(bank[i], bank[i + 1]);
      if (i / 2 % every === 0) xy.push(bank[i], bank[i + 1]);
    }
    return Float64Array.from(xy);
  });
}

function leastWidth(river: MadeRiver): number {
  return river.widths.reduce((least, width) => Math.min(least, width));
}
