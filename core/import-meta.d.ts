interface ImportMeta {
  /** True in the bundles of the whole library, and false in the modules that an application's bundler picks from. */
  readonly isWholeLibrary?: boolean;
}
