// One job in QuantLib, at one setting: `quantlib JOB NUMBER...`, with the input that `market.ts` writes on standard input.
// Prints JSON: the first run's time, the fastest later run's, and what the job found.
#include <chrono>
#include <cstdio>
#include <iostream>
#include <ql/quantlib.hpp>

using namespace QuantLib;
using Numbers = std::vector<Real>;
using Fit = AndreasenHugeVolatilityInterpl;

struct Quoted { Date date; Real strike, vol; };

const Date today(23, August, 2012);
const Actual365Fixed basis;
Handle<Quote> spot;
Handle<YieldTermStructure> domestic, foreign;
std::vector<Quoted> quotes;
Numbers pinned, ranges, tableTimes, tableStrikes, leverageTable;
double cold, warm = 1e300;

/** Once cold, and then for a second, at least once. */
template <class Job> void timed(Job job) {
  auto once = [&] {
    auto start = std::chrono::steady_clock::now();
    job();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  };
  cold = once();
  for (double spent = 0; spent < 1000;) {
    double time = once();
    warm = std::min(warm, time);
    spent += time;
  }
}

/** A count, and that many numbers. */
Numbers readList() {
  Size count;
  std::cin >> count;
  Numbers list(count);
  for (Real& number : list) std::cin >> number;
  return list;
}

Handle<YieldTermStructure> curveOf(const Numbers& days, Numbers discounts) {
  std::vector<Date> dates{today};
  for (Real day : days) dates.push_back(today + Integer(day));
  discounts.insert(discounts.begin(), 1);
  Handle<YieldTermStructure> curve(ext::make_shared<DiscountCurve>(dates, discounts, basis));
  curve->enableExtrapolation();
  return curve;
}

void readInput() {
  spot = Handle<Quote>(ext::make_shared<SimpleQuote>(readList()[0]));
  Numbers days = readList();
  domestic = curveOf(days, readList());
  foreign = curveOf(days, readList());
  Numbers strikes = readList();
  Numbers vols = readList();
  for (Size q = 0; q < strikes.size(); q++) quotes.push_back({today + Integer(days[q / 5]), strikes[q], vols[q]});
  pinned = readList();
  ranges = readList();
  tableTimes = readList();
  tableStrikes = readList();
  leverageTable = readList();
}

ext::shared_ptr<VanillaOption> optionOf(const Quoted& quote) {
  Real forward = spot->value() * foreign->discount(quote.date) / domestic->discount(quote.date);
  auto payoff = ext::make_shared<PlainVanillaPayoff>(quote.strike < forward ? Option::Put : Option::Call, quote.strike);
  return ext::make_shared<VanillaOption>(payoff, ext::make_shared<EuropeanExercise>(quote.date));
}

/** From v0, kappa, theta, xi and rho. */
ext::shared_ptr<HestonModel> hestonOf(const Numbers& p) {
  return ext::make_shared<HestonModel>(ext::make_shared<HestonProcess>(domestic, foreign, spot, p[0], p[1], p[2], p[3], p[4]));
}

Numbers tabulate(const LocalVolTermStructure& surface) {
  Numbers table;
  for (Time time : tableTimes)
    for (Real strike : tableStrikes) table.push_back(surface.localVol(time, strike, true));
  return table;
}

/** QuantLib reads a table far faster than it reads the fit itself. */
ext::shared_ptr<LocalVolTermStructure> surfaceOf(const Numbers& table) {
  auto matrix = ext::make_shared<Matrix>(transpose(Matrix(tableTimes.size(), tableStrikes.size(), table.begin(), table.end())));
  // The last row is moved to the last expiry, which the calibration must reach.
  Numbers times = tableTimes;
  times.back() = basis.yearFraction(today, quotes.back().date + 1);
  auto surface = ext::make_shared<FixedLocalVolSurface>(today, times, tableStrikes, matrix, basis);
  surface->enableExtrapolation();
  return surface;
}

ext::shared_ptr<Fit> fitOn(Size nodes, Fit::InterpolationType interpolation) {
  Fit::CalibrationSet set;
  for (auto& quote : quotes) set.emplace_back(optionOf(quote), ext::make_shared<SimpleQuote>(quote.vol));
  auto fit = ext::make_shared<Fit>(set, spot, domestic, foreign, interpolation, Fit::CallPut, nodes);
  fit->calibrationError();
  return fit;
}

/** What the later jobs start from. Its making is not timed. */
Handle<LocalVolTermStructure> fineLocalVol() {
  return Handle<LocalVolTermStructure>(surfaceOf(tabulate(AndreasenHugeLocalVolAdapter(fitOn(2000, Fit::Linear)))));
}

Numbers localVol(Size nodes, bool isCubic) {
  ext::shared_ptr<Fit> fit;
  timed([&] { fit = fitOn(nodes, isCubic ? Fit::CubicSpline : Fit::Linear); });
  return tabulate(AndreasenHugeLocalVolAdapter(fit));
}

Numbers heston(Size order, Real tolerance) {
  ext::shared_ptr<HestonModel> model;
  timed([&] {
    model = hestonOf({0.008, 1, 0.018, 0.4, -0.4});
    auto engine = ext::make_shared<AnalyticHestonEngine>(model, order);
    std::vector<ext::shared_ptr<CalibrationHelper>> helpers;
    for (auto& quote : quotes) {
      Handle<Quote> vol(ext::make_shared<SimpleQuote>(quote.vol));
      auto helper = ext::make_shared<HestonModelHelper>(Period(quote.date - today, Days), NullCalendar(), spot, quote.strike,
          vol, domestic, foreign, BlackCalibrationHelper::ImpliedVolError);
      helper->setPricingEngine(engine);
      helpers.push_back(helper);
    }
    LevenbergMarquardt method(1e-8, tolerance, tolerance);
    model->calibrate(helpers, method, EndCriteria(2000, 20, tolerance, tolerance, tolerance));
  });
  return {model->v0(), model->kappa(), model->theta(), model->sigma(), model->rho()};
}

Numbers leverage(Size spotNodes, Size varianceNodes, Size mostSteps, Size fewestSteps) {
  HestonSLVFokkerPlanckFdmParams grid{spotNodes, varianceNodes, mostSteps, fewestSteps, 2.0, 0, 2, 0.1, 1e-4, 10000,
      1e-5, 1e-5, 2.5e-6, 1.0, 0.1, 0.9, 1e-5,
      FdmHestonGreensFct::Gaussian, FdmSquareRootFwdOp::Log, FdmSchemeDesc::ModifiedCraigSneyd()};
  // Given the expiries as mandatory dates, 1.29 throws.
  const std::vector<Date> stops;
  auto local = fineLocalVol();
  Handle<HestonModel> model(hestonOf(pinned));
  ext::shared_ptr<LocalVolTermStructure> found;
  timed([&] { found = HestonSLVFDMModel(local, model, quotes.back().date, grid, false, stops, pinned[5]).leverageFunction(); });
  return tabulate(*found);
}

Numbers range(Size timeSteps, Size spotNodes, Size varianceNodes, Size dampingSteps) {
  auto engine = ext::make_shared<FdHestonDoubleBarrierEngine>(hestonOf(pinned), timeSteps, spotNodes, varianceNodes,
      dampingSteps, FdmSchemeDesc::ModifiedCraigSneyd(), surfaceOf(leverageTable), pinned[5]);
  Numbers prices(ranges.size() / 2);
  timed([&] {
    for (Size k = 0; k < prices.size(); k++) {
      DoubleBarrierOption option(DoubleBarrier::KnockOut, ranges[2 * k], ranges[2 * k + 1], 0,
          ext::make_shared<CashOrNothingPayoff>(Option::Call, 0, 1), ext::make_shared<EuropeanExercise>(today + 365));
      option.setPricingEngine(engine);
      prices[k] = option.NPV();
    }
  });
  return prices;
}

Numbers paths(Size steps, Size count) {
  // The process steps on the local vol, and reads the Black surface only to see that it is not flat.
  Handle<BlackVolTermStructure> black(ext::make_shared<AndreasenHugeVolatilityAdapter>(fitOn(500, Fit::CubicSpline)));
  auto process = ext::make_shared<GeneralizedBlackScholesProcess>(spot, foreign, domestic, black, fineLocalVol());
  Numbers prices;
  timed([&] {
    prices.clear();
    for (auto& quote : quotes) {
      if (quote.date != today + 365) continue;
      auto option = optionOf(quote);
      option->setPricingEngine(MakeMCEuropeanEngine<LowDiscrepancy>(process).withSteps(steps).withSamples(count).withBrownianBridge());
      prices.push_back(option->NPV());
    }
  });
  return prices;
}

int main(int count, char** words) {
  Settings::instance().evaluationDate() = today;
  readInput();
  std::string job = words[1];
  Numbers n;
  for (int k = 2; k < count; k++) n.push_back(std::stod(words[k]));
  Numbers found;
  if (job == "localVol") found = localVol(n[0], n[1]);
  if (job == "heston") found = heston(n[0], n[1]);
  if (job == "leverage") found = leverage(n[0], n[1], n[2], n[3]);
  if (job == "range") found = range(n[0], n[1], n[2], n[3]);
  if (job == "paths") found = paths(n[0], n[1]);
  printf("{\"cold\":%.6g,\"warm\":%.6g,\"found\":[", cold, std::min(cold, warm));
  for (Size k = 0; k < found.size(); k++) printf(k ? ",%.10g" : "%.10g", found[k]);
  printf("]}\n");
}
