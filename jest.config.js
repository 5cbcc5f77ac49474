const shared = {
  testEnvironment: 'node',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.c?ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  moduleNameMapper: {
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
    '^(\\./load-front-matter)\\.cjs$': '$1.cts',
  },
  moduleFileExtensions: ['js', 'mjs', 'cjs', 'json', 'ts', 'cts'],
  modulePathIgnorePatterns: ['<rootDir>/(dist|lib|\\.cache)/'],
};

const onBundle = { ...shared, globalSetup: '<rootDir>/test/support/bundle.js' };

export default {
  testTimeout: 180_000,
  maxWorkers: '100%',
  collectCoverageFrom: ['src/**/*.ts'],
  coverageProvider: 'v8',
  projects: [
    { ...shared, displayName: 'unit', testMatch: ['<rootDir>/src/**/*.test.js'] },
    {
      ...onBundle,
      displayName: 'bundle',
      testMatch: ['<rootDir>/test/**/*.test.js'],
      testPathIgnorePatterns: ['<rootDir>/test/(browser|long)/'],
    },
    { ...onBundle, displayName: 'long', testMatch: ['<rootDir>/test/long/**/*.test.js'] },
    { ...onBundle, displayName: 'browser', testMatch: ['<rootDir>/test/browser/*.test.js'] },
  ],
};
