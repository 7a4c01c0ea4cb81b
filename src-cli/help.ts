import { MODEL_IDS } from '../src-worker/models/registry.ts';

export const HELP = `smilebench: a volatility workbench

  smilebench [--port N]          serve the page on 127.0.0.1
  smilebench import FILE         read quotes from text, CSV, JSON or xlsx, and print a workspace
      --underlying EURUSD  --asset-class fx|equity  --date YYYY-MM-DD  --spot X
      --domestic-rate R  --foreign-rate R  (decimals: 4.3% is 0.043)
      --units percent|decimal  --decimal point|comma  --date-order dmy|mdy
      --sheet NAME  --all-sheets  --into WORKSPACE  --add-expiries  --roles C=25RR,F=ignore
      --layout matrix|lines|history|chain|exotics  --expiry TENOR|DATE
      --strangle smile|market  --point-size X
      --option-type call|put  --premium cash|coin  --vols-from file|prices
      --exercise american|european
  smilebench pillars WORKSPACE   dates, forwards, strikes and premiums
  smilebench calibrate WORKSPACE --model M
  smilebench price WORKSPACE --model M[,M] [--engine analytic|pde|lattice|mc] [--greeks]
      --tolerance X  --paths N   Monte Carlo stops at this uncertainty (0.001 is 10 bp), or at N paths
  smilebench range WORKSPACE [--model M] [--table trades|members] [--report FILE.html]
                                 each trade's spread over a family of models, and its reserve
  smilebench vol WORKSPACE --expiry WHEN --strike K       K is a level, or a label such as 25C
  smilebench solve WORKSPACE --trade ID --for PATH [--target PV] --model M
  smilebench quote WORKSPACE --trade ID [--model M]       a bid and an offer, the premium and the hedge
      --share 0.5  --shift X (in spot)  --payment spot|delivery  --spread V (0.3 vol is 0.003)
  smilebench buckets WORKSPACE --model M [--table total|results|hedges|refitHedges]
  smilebench vega-map WORKSPACE --model M
  smilebench risk-map WORKSPACE --trade ID --model M      by spot and days to expiry
  smilebench scenarios WORKSPACE --model M
  smilebench hedge WORKSPACE --trade ID --model M[,M] [--world M] [--hedges N]
      [--history FILE | --saved-history]
  smilebench explain EARLIER LATER --model M              the change in value, by cause
  smilebench rank WORKSPACE --model M[,M]                 the models against the quoted exotics
  smilebench history WORKSPACE [--file FILE] [--model M]  the mixing that past risk reversals imply
      --date-order dmy|mdy  --decimal point|comma  --units percent|decimal  --sheet NAME  --expiry TENOR
  smilebench repair WORKSPACE [--method fewest|least] [--out FILE]
  smilebench trades WORKSPACE    each trade's terms; with --csv, a list that can be read back
  smilebench import-trades FILE --into WORKSPACE [--date-order dmy|mdy] [--decimal point|comma] [--sheet NAME]
  smilebench book WORKSPACE      print it with every trade's levels and dates fixed
  smilebench triangle WORKSPACE [--model bs|lv|lc]        three pairs' agreement, and their cross repriced
  smilebench validate WORKSPACE [--model M[,M]] [--report FILE.html]
  smilebench mimic WORKSPACE     the local vol that mimics Schöbel-Zhu under Hull-White rates

  --json prints JSON in place of a table, and --csv prints CSV. A file named - is standard input.
  price, range, buckets and scenarios share a large book over the cores; --threads N sets how many.
  Warnings are grouped by cause; --all-warnings lists each one.
  Models: ${MODEL_IDS.join(', ')}; and for three pairs, lc
  Exit codes: 0 done, 1 a validation check failed, 2 bad input, 3 an internal error`;
