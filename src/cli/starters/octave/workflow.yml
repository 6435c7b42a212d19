name: spde-check
on: [push, pull_request]
permissions:
  contents: read
jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends octave
      - run: npm ci
      - run: npx --no-install spde-check verify --exec "octave-cli -q --eval solver" --junit spde-check.xml --html spde-check.html
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: spde-check
          include-hidden-files: true
          path: |
            spde-check.xml
            spde-check.html
            .spde-check/
