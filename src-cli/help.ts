import { MODEL_IDS } from '../src-worker/models/registry.ts';

export const HELP = `smilebench: a volatility workbench

  smilebench [--port N]          serve the page on 127.0.0.1
  smilebench import FILE         read quotes from text, CSV, JSON or xlsx, and print a workspace
      --underlying EURUSD  --asset-class fx|equity  --date YYYY-MM-DD  --spot X
      --domestic-rate R  --foreign-rate R  (decimals: 4.3% is 0.043)
      --units percent|decimal  --decimal point|comma  --date-order dmy|mdy
      --sheet NAME  --into WORKSPACE  --roles C=25RR,F=ignore
      --layout matrix|lines|history|chain|exotics  --expiry TENOR|DATE
      --strangle smile|market  --point-size X
      --option-type call|put  --premium cash|coin  --vols-from file|prices
  smilebench pillars WORKSPACE   dates, forwards, strikes and premiums
  smilebench calibrate WORKSPACE --model M
  smilebench price WORKSPACE --model M[,M] [--engine analytic|pde|lattice|mc] [--greeks]
  smilebench validate WORKSPACE [--model M[,M]] [--report FILE.html]
  smilebench mimic WORKSPACE     the local vol that mimics Schöbel-Zhu under Hull-White rates

  --json prints JSON in place of a table. A file named - is standard input.
  Warnings are grouped by cause; --all-warnings lists each one.
  Models: ${MODEL_IDS.join(', ')}
  Exit codes: 0 done, 1 a validation check failed, 2 bad input, 3 an internal error`;
