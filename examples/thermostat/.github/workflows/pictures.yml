name: Pictures
on: [push, pull_request]

jobs:
  pack:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm install
      - run: npm run pack:lcd
      - name: Fail if lcdtool.lock was not committed with the pictures
        run: git diff --exit-code lcdtool.lock
      - uses: actions/upload-artifact@v4
        with:
          name: lcd
          path: |
            build/lcd/Icon.bin
            build/lcd/Icon.h
