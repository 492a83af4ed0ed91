import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Grid } from '../../lib/identify/link/grid.js';
import { jointFactor, supportOf } from '../../lib/identify/link/partners.js';
import { createPool, identify, link, readKnownList, readSpectra } from '../../lib/index.js';
import { FileShelf } from '../../lib/service/link/file-shelf.js';
import { bareIon, MORPHINE, mzOf, richIon, smallRun } from '../support/linked-runs.js';
import { mzmlScanAt } from '../support/runs.js';
import { assertNear, spectrumOfIons } from '../support/spectra.js';
import { mzml, pairs } from '../support/spectrum-files.js';

const bestOf = ({ candidates: [best] }) => `${best.formula} ${best.adduct}`;
const namesOf = ({ results }) => results.map(({ molecule }) => molecule);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const timeless = ({ results }) => results.map(({ stats, ...result }) => result);
const linksOf = ({ candidates: [best] }, kind) => best.links.filter((one) => one.kind === kind);

describe('linking the ions of a molecule', () => {
  it('gives them one formula, which alone they miss, and leaves others alone', async () => {
    const run = smallRun();
    const alone = await Promise.all(run.map((spectrum) => identify(spectrum)));
    const linked = await link(run);
    for (const at of [1, 3]) assert.notEqual(alone[at].candidates[0].formula, MORPHINE);
    assert.deepEqual(linked.results.map(bestOf), [run[0].id, run[1].id, run[2].id, run[3].id, bestOf(alone[4])]);
    assert.deepEqual(namesOf(linked), ['M1', 'M1', 'M2', 'M1', 'M3']);
    const { formula, adducts, compounds, retentionTime } = linked.molecules[0];
    assert.deepEqual(
      [formula, adducts, compounds, retentionTime],
      [MORPHINE, ['[M+H]+', '[M+K]+', '[2M+Na]+'], [1, 2, 4], 100],
    );
    assert.equal(linksOf(linked.results[1], 'same-molecule')[0].index, 1);
    assertNear(linked.results[4].candidates[0].confidence, alone[4].candidates[0].confidence);
  });

  it('shows what the links added, in results that hold together whatever top is', async () => {
    const run = smallRun();
    const { results } = await link(run);
    for (const [at, { candidates, noneOfThese }] of results.entries()) {
      assertNear(total(candidates.map(({ confidence }) => confidence)) + noneOfThese, 1);
      for (const [place, { formula, adduct, score, terms, links, tree, rank, confidence }] of candidates.entries()) {
        assertNear(total(Object.values(terms)), score);
        assertNear(total(tree.map((node) => node.score + node.lossScore)), score);
        assertNear(total(links.map((one) => one.score)), terms.links ?? 0);
        assert.equal(rank, place + 1);
        assert.ok(
          place === 0 || (score <= candidates[place - 1].score && confidence <= candidates[place - 1].confidence),
        );
        const asked = await identify({ ...run[at], settings: { candidates: [{ formula, adduct }] } });
        assertNear(score - (terms.links ?? 0), asked.candidates[0].score);
      }
    }
    assert.deepEqual(
      (await link(run, { top: 1 })).results.map(({ candidates }) => candidates),
      results.map(({ candidates }) => candidates.slice(0, 1)),
    );
  });

  it('keeps to the adducts that are stated or asked for, and passes over records that fail', async () => {
    const [rich, bare] = smallRun();
    const stated = await link([rich, { ...bare, adduct: '[M+H]+' }, { peaks: [] }]);
    assert.deepEqual(namesOf(stated), ['M1', 'M2', null]);
    assert.deepEqual(namesOf(await link([rich, bare], { adduct: '[M+H]+,[M+Na]+' })), ['M1', 'M2']);
    assert.deepEqual(namesOf(await link([rich, bare], { formula: MORPHINE })), ['M1', 'M1']);
    await assert.rejects(link(5), { name: 'OptionError' });
  });

  it('overrules the adduct that an exporter writes for every ion, only for a partner, and says so', async () => {
    const run = smallRun().map((spectrum) => ({ ...spectrum, adduct: '[M+H]+' }));
    const { results } = await link(run);
    assert.deepEqual([bestOf(results[1]), results[1].molecule], [run[1].id, 'M1']);
    assert.match(results[1].warnings.at(-1), /stated adduct \[M\+H]\+ is not used: as \[M\+K]\+/);
    const [{ terms, score }] = results[1].candidates;
    assert.ok(terms.statedAdduct < 0);
    assertNear(total(Object.values(terms)), score);
    assert.equal(bestOf(results[4]), bestOf(await identify(run[4])));
    const meant = await link([run[0], { ...run[1], adduct: '[M+Na]+' }]);
    assert.equal(meant.results[1].candidates[0].adduct, '[M+Na]+');
  });

  it('counts a partner that a shared mass error puts beyond the tolerance', async () => {
    const off = (spectrum, ppm) => ({ ...spectrum, precursorMz: spectrum.precursorMz * (1 + ppm * 1e-6) });
    const [rich, bare] = [smallRun()[0], bareIon(MORPHINE, '[M+Na]+', 100)];
    const { results } = await link([off(rich, 8), off(bare, 11)], { ppm: 10 });
    assert.equal(bestOf(results[0]), rich.id);
    assert.deepEqual(
      linksOf(results[0], 'same-molecule').map(({ index }) => index),
      [2],
    );
  });

  it('follows the charge, with a list too', async () => {
    const twice = (adduct) => ({ ...bareIon(MORPHINE, adduct, 100.3), charge: 2 });
    const run = [smallRun()[0], twice('[M+2H]2+'), twice('[M+H+Na]2+')];
    const known = await readKnownList(Buffer.from(MORPHINE));
    for (const options of [{}, { known }]) {
      const linked = await link(run, options);
      assert.deepEqual([linked.results.map(bestOf), namesOf(linked)], [run.map(({ id }) => id), ['M1', 'M1', 'M1']]);
      assert.deepEqual(linked.results[2].candidates[0].known, options.known && [MORPHINE]);
    }
  });

  it('weighs a partner less in a crowd', async () => {
    const pair = smallRun().slice(0, 2);
    const crowd = Array.from({ length: 90 }, (_, at) =>
      bareIon(`C${4 + (at % 9)}H${4 + 2 * (at % 4)}O${1 + Math.floor(at / 36)}`, '[M+H]+', 90 + at / 4),
    );
    const added = async (run) => linksOf((await link(run)).results[1], 'same-molecule')[0].score;
    assert.ok((await added([...pair, ...crowd])) < (await added(pair)) - 0.5);
  });

  it('keeps isomers apart that elute one after the other', async () => {
    const later = [richIon(MORPHINE, '[M+H]+', 106), bareIon(MORPHINE, '[M+K]+', 106.2)];
    assert.deepEqual(namesOf(await link([...smallRun().slice(0, 2), ...later])), ['M1', 'M1', 'M2', 'M2']);
  });

  it('takes an isotope peak for its molecule', async () => {
    const [light] = smallRun();
    const peaks = light.peaks.map(({ mz, intensity }) => ({ mz: mz + 1.003355, intensity }));
    const heavy = { ...light, precursorMz: light.precursorMz + 1.003355, peaks, retentionTime: 101 };
    const { results } = await link([light, heavy, { ...heavy, retentionTime: 400 }]);
    assert.deepEqual(
      [bestOf(results[1]), results[1].molecule, results[1].precursorMz],
      [light.id, 'M1', heavy.precursorMz],
    );
    assert.deepEqual(results[1].warningCodes, ['precursor-isotope']);
    assert.notEqual(results[2].candidates[0].formula, MORPHINE);
  });

  it('does so with two charges', async () => {
    const light = { ...smallRun()[0], precursorMz: mzOf(MORPHINE, '[M+2H]2+'), charge: 2 };
    const heavy = { ...light, precursorMz: light.precursorMz + 1.003355 / 2 };
    const linked = await link([light, heavy]);
    assert.deepEqual([bestOf(linked.results[1]), namesOf(linked)], [`${MORPHINE} [M+2H]2+`, ['M1', 'M1']]);
  });

  it('says which ions may be in-source fragments', async () => {
    const ions = ['C21H21O10+', 'C15H11O5+', 'C14H11O4+', 'C13H11O3+', 'C8H7O+', 'C7H5O4+'];
    const at = (from, retentionTime) => spectrumOfIons(ions.slice(from), { retentionTime, adduct: '[M+H]+' });
    const { results } = await link([at(0, 50), at(1, 50.4), at(1, 200)]);
    assert.deepEqual(
      results.map(({ warningCodes }) => warningCodes),
      [[], ['in-source-fragment'], []],
    );
    assert.match(results[1].warnings[0], /of compound 1 \(m\/z 433\.11/);
  });

  it('takes the groups of MZmine and MS-DIAL for evidence', async () => {
    const ions = [richIon(MORPHINE, '[M+H]+', 100), bareIon(MORPHINE, '[M+K]+', 125)];
    async function names(...headers) {
      const text = ions.map(
        ({ precursorMz, peaks, retentionTime }, at) =>
          `NAME: x${at}\nPRECURSORMZ: ${precursorMz}\nIONMODE: P\nRETENTIONTIME: ${retentionTime} s\n${headers[at]}\nNum Peaks: ${peaks.length}\n${pairs(
            peaks,
          )
            .map((peak) => peak.join(' '))
            .join('\n')}\n\n`,
      );
      return namesOf(await link(readSpectra(Buffer.from(text.join('')))));
    }
    assert.deepEqual(await names('Correlation group ID: 7', 'Correlation group ID: 7'), ['M1', 'M1']);
    assert.deepEqual(await names('CORR_GROUPID: 7', 'CORR_GROUPID: 7'), ['M1', 'M1']);
    assert.deepEqual(await names('Correlation group ID: 7', 'Correlation group ID: 8'), ['M1', 'M2']);
    assert.deepEqual(
      await names('COMMENT: adduct linked to 9_[M+K]+|PEAKID=4', 'COMMENT: adduct linked to 4_[M+H]+|PEAKID=9'),
      ['M1', 'M1'],
    );
  });

  it('follows a listed formula to its other ions, on a pool as on one thread', async () => {
    const known = await readKnownList(Buffer.from(`formula,name\n${MORPHINE},morphine`));
    const pool = createPool({ threads: 1 });
    const pooled = await link(smallRun(), { known, identify: pool.identify }).finally(() => pool.close());
    assert.deepEqual(timeless(pooled), timeless(await link(smallRun(), { known })));
    assert.deepEqual([pooled.molecules[0].known, pooled.results[3].candidates[0].known], [['morphine'], ['morphine']]);
  });
});

describe('linking with MS1 scans', () => {
  const [rich, bare] = smallRun();
  const bell = (time, top) => 1e5 * Math.exp(-(((time - top) / 2) ** 2) / 2);

  /** `tops` are the times at which ions peak, by m/z. `selected` get an MS2 scan at 100.5 s. */
  function linkRaw(tops, selected) {
    const scans = Array.from({ length: 41 }, (_, at) => 80 + at).flatMap((time) => {
      const peaks = [[50, 1], ...tops.map(([mz, top]) => [mz, bell(time, top) + 1])];
      const ms2 = (time === 100 ? selected : []).map(({ precursorMz, peaks }, at) =>
        mzmlScanAt(100.5, { id: `scan=${1000 + at}`, adduct: '+', precursorMz, peaks: pairs(peaks) }),
      );
      return [mzmlScanAt(time, { id: `scan=${time}`, adduct: '+', peaks }), ...ms2];
    });
    return link(readSpectra(Buffer.from(mzml(...scans)), { chromatograms: true }));
  }

  it('joins ions that rise and fall together, and no others', async () => {
    const withTop = (top) =>
      linkRaw(
        [
          [rich.precursorMz, 100],
          [bare.precursorMz, top],
        ],
        [rich, bare],
      );
    const together = await withTop(100);
    assert.deepEqual(namesOf(together), ['M1', 'M1']);
    assertNear(together.molecules[0].intensities[0], 1e5 + 1, 1);
    assert.deepEqual(namesOf(await withTop(104)), ['M1', 'M2']);
  });

  it('counts a partner that is only in MS1 by its course', async () => {
    const added = async (top) => {
      const { results } = await linkRaw(
        [
          [mzOf(MORPHINE, '[M+Na]+'), top],
          [rich.precursorMz, 100],
        ],
        [rich],
      );
      return linksOf(results[0], 'ms1').map(({ adduct, score }) => [adduct, Math.sign(score)]);
    };
    assert.deepEqual([await added(100), await added(104)], [[['[M+Na]+', 1]], [['[M+Na]+', -1]]]);
  });
});

describe('linking several files', () => {
  const OTHERS = ['C9H11NO2', 'C10H13N5O4', 'C15H10O5', 'C13H18O2', 'C14H22N2O3'];
  const study = (file, drift) =>
    [...smallRun(), ...OTHERS.map((formula, at) => richIon(formula, '[M+H]+', 150 + 100 * at))].map((spectrum) => ({
      ...spectrum,
      source: { file },
      retentionTime: drift(spectrum.retentionTime),
      precursorIntensity: file.length,
    }));

  it('recognises a molecule across a drift, and copies raise no confidence', async () => {
    const one = await link(study('a', (time) => time));
    const all = await link([
      ...study('a', (time) => time),
      ...study('bb', (time) => 1.05 * time + 25),
      ...study('ccc', (time) => time - 4),
    ]);
    assert.deepEqual(namesOf(all), [...namesOf(one), ...namesOf(one), ...namesOf(one)]);
    assert.deepEqual(
      [all.files, all.molecules[0].intensities],
      [
        ['a', 'bb', 'ccc'],
        [1, 2, 3],
      ],
    );
    for (const [at, { candidates }] of all.results.entries()) {
      assertNear(candidates[0].confidence, one.results[at % one.results.length].candidates[0].confidence, 1e-3);
    }
  });

  it('weighs a partner from another file against the ions of all files', async () => {
    const pair = [smallRun()[0], bareIon(MORPHINE, '[M+K]+', 101, { file: 'b' })];
    const others = Array.from({ length: 90 }, (_, at) =>
      bareIon(`C${4 + (at % 9)}H${4 + 2 * (at % 4)}O${1 + Math.floor(at / 36)}`, '[M+H]+', 90 + at / 4, {
        file: `${at % 9}`,
      }),
    );
    const added = async (run) => linksOf((await link(run)).results[1], 'same-molecule')[0].score;
    assert.ok((await added([...pair, ...others])) < (await added(pair)) - 0.5);
  });

  it('joins the polarities, but not times that lie far apart', async () => {
    const anion = (time) => bareIon(MORPHINE, '[M-H]-', time, { file: 'b' });
    const linked = await link([smallRun()[0], anion(104), anion(400)]);
    assert.deepEqual([namesOf(linked), bestOf(linked.results[1])], [['M1', 'M1', 'M2'], `${MORPHINE} [M-H]-`]);
  });
});

describe('linking relatives', () => {
  /** Phosphocholines that show only their head group: a heavy one has many formulas. */
  const lipid = (carbons, hydrogens, rest = []) =>
    spectrumOfIons([`C${carbons}H${hydrogens}NO8P+`, 'C5H15NO4P+', 'C5H12N+', ...rest], {
      adduct: '[M+H]+',
      instrument: 'qtof',
    });

  it('favours the formula of the family without times, but raises no confidence', async () => {
    const family = [30, 32, 34, 36, 38, 40].map((carbons) => lipid(carbons, 2 * carbons + 1));
    const run = [lipid(48, 85), ...family];
    const { results } = await link(run);
    const [best, second] = results[0].candidates;
    assert.equal(best.formula, 'C48H84NO8P');
    assert.ok(best.terms.links > (second.terms.links ?? 0));
    assert.deepEqual([...new Set(best.links.map(({ kind }) => kind))], ['relative']);
    for (const [at, spectrum] of run.entries()) {
      assert.ok(results[at].candidates[0].confidence <= (await identify(spectrum)).candidates[0].confidence + 1e-9);
    }
    assert.equal(new Set(results.map(({ molecule }) => molecule)).size, run.length);
  });
});

describe('the parts of linking', () => {
  it('weigh a formula alike in each of its ions, as the sum over all sets of partners does', () => {
    const chance = fc.double({ min: 1e-6, max: 1, noNaN: true });
    const check = (own, others) => {
      const supports = others.map((other) => supportOf(50, other));
      let sum = own;
      for (let set = 1; set < 1 << others.length; set++) {
        sum += supports.reduce(
          (product, support, at) => (set & (1 << at) ? product * support : product),
          supportOf(1, own),
        );
      }
      assertNear((own * jointFactor(own, supports)) / sum, 1);
    };
    fc.assert(fc.property(chance, fc.array(chance, { maxLength: 4 }), check), { seed: 1 });
  });

  it('find in a grid what a plain scan finds', () => {
    const point = fc.record({
      mz: fc.double({ min: 100, max: 100.3, noNaN: true }),
      time: fc.integer({ min: -20, max: 120 }),
    });
    const check = (points, { mz, time }) => {
      const found = new Set();
      new Grid(points).visit(time, 35, mz, 0.06, (item) => found.add(item));
      assert.deepEqual(
        found,
        new Set(points.filter((item) => Math.abs(item.mz - mz) <= 0.06 && Math.abs(item.time - time) <= 35)),
      );
    };
    fc.assert(fc.property(fc.array(point, { maxLength: 40 }), point, check), { seed: 1 });
  });

  it('get back from a file what had no room in memory', async () => {
    const held = await Promise.all(
      smallRun().map(async (spectrum) => ({ spectrum, result: await identify(spectrum) })),
    );
    held[0].spectrum.name = 'long enough to be deflated '.repeat(1000);
    held[1].result = { ...held[1].result, candidates: [] };
    const shelf = new FileShelf(1);
    for (const at of [0, 1, 2, 3, 4, 2]) shelf.set(at + 1, held[at]);
    assert.deepEqual(
      [1, 2, 3, 4, 5].map((index) => shelf.get(index)),
      JSON.parse(JSON.stringify(held)),
    );
    shelf.close();
  });
});
