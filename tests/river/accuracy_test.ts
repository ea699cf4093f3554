// Made rivers, whose answers are known from their construction, at default settings.
import * as make from "../../scripts/rivers/mod.ts";
import { reversed } from "../../src/geometry/geometry.ts";
import { assertNear } from "../support/numbers.ts";
import { assertInWater, assertMatches, CLEAN, measureBanks, measurePolygon } from "../support/rivers.ts";

const KINDS = {
  "a meander": [(seed) => make.meander({ seed })],
  "a canal of four corners": [(seed) => make.canal({ length: 20000, bearing: seed })],
  "a narrow river with sparse vertices": [
    (seed) =>
      make.meander({
        seed,
        width: 6,
        wavelength: 2000,
        swing: 0.2,
        bends: 1,
        variation: 0,
        leftStep: 30,
        rightStep: 37,
      }),
  ],
  "a river that widens 80-fold": [(seed) => make.taper({ seed })],
  "loops with thin necks": [(seed) => make.neck({ seed })],
  "banks with repeated points": [(seed) => make.repeated(make.meander({ seed }))],
  "noisy banks": [(seed) => make.noisy(make.meander({ seed, leftStep: 11, rightStep: 14 }), undefined, seed), {
    offset: 3,
    length: 0.5,
    width: 6,
  }],
  "pixel-stepped banks": [(seed) => make.pixelated(make.meander({ seed })), { offset: 4, length: 0.5, width: 11 }],
};

for (const [kind, [riverOf, limits = CLEAN]] of Object.entries(KINDS)) {
  Deno.test(`${kind} gives its true line and widths, as banks and as a polygon`, async () => {
    for (const seed of [1, 2, 3]) {
      const made = riverOf(seed), outline = make.outlineOf(made);
      assertMatches(made, await measureBanks(made), limits);
      const river = await measurePolygon(outline);
      assertMatches(made, river, limits);
      if (seed === 1 && outline.xy.length < 10000) assertInWater(river.centerline.xy, outline);
    }
  });
}

Deno.test("a right bank drawn backwards changes no figure", async () => {
  const made = make.meander({ seed: 4 });
  assertMatches(made, await measureBanks({ left: made.left, right: reversed(made.right) }));
});

for (
  const [place, origin] of Object.entries({
    "the tropics": [-64.8, -11.2],
    "70° N": [-150.9, 70.2],
    "the 180th meridian": [179.99, 65],
  })
) {
  Deno.test(`a river in degrees at ${place} is measured in true metres`, async () => {
    const made = make.meander({ seed: 5, bearing: 0.2 }),
      [left, right] = [made.left, made.right].map((xy) => make.toLonLat(xy, origin));
    assertMatches(
      made,
      await measureBanks({ left, right, crs: "EPSG:4326" }),
      CLEAN,
      (xy) => make.fromLonLat(xy, origin),
    );
  });
}

Deno.test("a half-circle channel of radius 100 m has the figures of a half-circle", async () => {
  const made = make.arc({ radius: 100, width: 10, degrees: 180 });
  for (const river of [await measureBanks(made), await measurePolygon(make.outlineOf(made))]) {
    assertNear(river.length, 100 * Math.PI, 0.001);
    assertNear(river.sinuosity, Math.PI / 2, 0.001);
    assertNear(river.area, 1000 * Math.PI, 0.001);
    assertNear(Math.min(river.leftBankLength, river.rightBankLength), 95 * Math.PI, 0.001);
    assertNear(Math.max(river.leftBankLength, river.rightBankLength), 105 * Math.PI, 0.001);
    assertNear(river.width.median, 10, 0.001);
  }
});
