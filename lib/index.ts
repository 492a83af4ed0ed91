export { type DecomposeOptions, type Decomposition, decompose } from './chemistry/decompose.js';
export type { EngineChoice, EngineName } from './engine/engine.js';
export { fit } from './fit/fit.js';
export type { FitOptions, FitProgress, FitResult, SkippedRecord } from './fit/options.js';
export { formatGraph } from './formats/graph/format-graph.js';
export { type ExportOptions, exportIlp } from './formats/graph/lp-file.js';
export { type ParseOptions, parseGraph } from './formats/graph/parse-graph.js';
export { readGraph } from './formats/graph/read-graph.js';
export { type ReadKnownListOptions, readKnownList } from './formats/known/read.js';
export {
  type ReadSpectraOptions,
  readSpectra,
  type SpectrumRecord,
  type SpectrumSource,
} from './formats/spectra/read.js';
export { createGraph, type GraphInput } from './graph/create-graph.js';
export { type GenerateOptions, generateGraph } from './graph/generate.js';
export type { Edge, Graph } from './graph/graph.js';
export { type FragmentationGraph, fragmentationGraph, type GraphVertex } from './identify/fragmentation-graph.js';
export { identify } from './identify/identify.js';
export type { KnownFormula, KnownList } from './identify/known/known-list.js';
export type { Molecule } from './identify/link/molecules.js';
export { defaultModel, type ModelChanges, type ScoringModel } from './identify/model/model.js';
export type { IdentifyOptions, Strategy } from './identify/options.js';
export type {
  Candidate,
  IdentifyResult,
  IdentifySettings,
  IdentifyStats,
  IdentifyStatus,
  Link,
  LinkKind,
  PatternPeak,
  PreparedPeak,
  ScoreTerms,
  SetAsideReason,
  TreeNode,
  UnexplainedPeak,
  UnexplainedReason,
} from './identify/result.js';
export { findMassOffset, type RecalibrateOptions } from './identify/run/mass-offset.js';
export { mergeScans } from './identify/run/merge-scans.js';
export { recalibrate } from './identify/run/recalibrate.js';
export type {
  Chromatogram,
  Companion,
  Elution,
  IsolationWindow,
  MassOffset,
  OffsetPoint,
  OwnSettings,
  Peak,
  Polarity,
  Spectrum,
} from './identify/spectrum/spectrum.js';
export { type ReduceOptions, type ReduceResult, type ReduceStats, reduce } from './reduce/reduce.js';
export type { RuleStats } from './reduce/run.js';
export { fragtreePlugin, type ServerOptions } from './service/lazy-plugin.js';
export { type LinkedRun, type LinkOptions, link } from './service/link/link.js';
export { createPool, type JobOptions, type Pool, type PoolOptions } from './service/pool.js';
export { bestTrees } from './solve/best/best-trees.js';
export type { BestTreesOptions, Method, Progress, SolveOptions } from './solve/options.js';
export type { BestTreesResult, SolveResult, SolveStats, SolveStatus, StageStats, Tree } from './solve/result.js';
export { solve } from './solve/solve.js';
export {
  AbortError,
  type ErrorCode,
  FragtreeError,
  InputError,
  LimitError,
  OptionError,
  QueueFullError,
  UnavailableError,
} from './support/errors.js';
export { VERSION } from './support/version.js';
export type { WarningCode } from './support/warnings.js';
