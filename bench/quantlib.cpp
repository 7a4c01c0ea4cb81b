// The benchmark's jobs in QuantLib, each on its best settings. Reads the market from standard input: spot, then for
// each expiry its days, domestic and foreign zero rates, and five strikes and vols. Prints one JSON line for each job.
#include <chrono>
#include <cstdio>
#include <iostream>
#include <ql/quantlib.hpp>
#include <sys/resource.h>

using namespace QuantLib;

struct Quoted { Date date; Real strike, vol; };

const Date today(23, August, 2012);
const Actual365Fixed basis;
Handle<Quote> spot;
Handle<YieldTermStructure> domestic, foreign;
std::vector<Quoted> quotes;

/** The fastest of several runs, in milliseconds. */
template <class Job> double timed(int runs, Job job) {
  double best = 1e300;
  for (int run = 0; run < runs; run++) {
    auto start = std::chrono::steady_clock::now();
    job();
    best = std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

void report(const char* job, double milliseconds, double value) {
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("{\"job\":\"%s\",\"milliseconds\":%.9g,\"value\":%.9g,\"megabytes\":%ld}\n", job, milliseconds, value, usage.ru_maxrss / 1024);
  fflush(stdout);
}

Real forwardTo(Date date) { return spot->value() * foreign->discount(date) / domestic->discount(date); }
Option::Type typeOf(const Quoted& quote) { return quote.strike < forwardTo(quote.date) ? Option::Put : Option::Call; }

VanillaOption optionOf(const Quoted& quote) {
  return VanillaOption(ext::make_shared<PlainVanillaPayoff>(typeOf(quote), quote.strike), ext::make_shared<EuropeanExercise>(quote.date));
}

/** In bp of vol. */
template <class Pricer> double rmsError(Pricer price) {
  double total = 0;
  for (auto& quote : quotes) {
    Real deviation = blackFormulaImpliedStdDev(typeOf(quote), quote.strike, forwardTo(quote.date), price(quote), domestic->discount(quote.date));
    total += std::pow(1e4 * (deviation / std::sqrt(basis.yearFraction(today, quote.date)) - quote.vol), 2);
  }
  return std::sqrt(total / quotes.size());
}

double errorUnder(ext::shared_ptr<PricingEngine> engine) {
  return rmsError([&](const Quoted& quote) {
    VanillaOption option = optionOf(quote);
    option.setPricingEngine(engine);
    return option.NPV();
  });
}

ext::shared_ptr<HestonModel> hestonModel(Real v0, Real kappa, Real theta, Real xi, Real rho) {
  return ext::make_shared<HestonModel>(ext::make_shared<HestonProcess>(domestic, foreign, spot, v0, kappa, theta, xi, rho));
}

void readMarket() {
  Real level, days, home, away, strike, vol;
  std::cin >> level;
  spot = Handle<Quote>(ext::make_shared<SimpleQuote>(level));
  std::vector<Date> dates{today};
  std::vector<Real> homes{1}, aways{1};
  while (std::cin >> days >> home >> away) {
    dates.push_back(today + Integer(days));
    homes.push_back(std::exp(-home * days / 365));
    aways.push_back(std::exp(-away * days / 365));
    for (int k = 0; k < 5 && std::cin >> strike >> vol; k++) quotes.push_back({dates.back(), strike, vol});
  }
  domestic = Handle<YieldTermStructure>(ext::make_shared<DiscountCurve>(dates, homes, basis));
  foreign = Handle<YieldTermStructure>(ext::make_shared<DiscountCurve>(dates, aways, basis));
  domestic->enableExtrapolation();
  foreign->enableExtrapolation();
}

ext::shared_ptr<AndreasenHugeVolatilityInterpl> fitLocalVol() {
  AndreasenHugeVolatilityInterpl::CalibrationSet set;
  for (auto& quote : quotes) set.emplace_back(ext::make_shared<VanillaOption>(optionOf(quote)), ext::make_shared<SimpleQuote>(quote.vol));
  auto fit = ext::make_shared<AndreasenHugeVolatilityInterpl>(set, spot, domestic, foreign, AndreasenHugeVolatilityInterpl::CubicSpline, AndreasenHugeVolatilityInterpl::CallPut);
  fit->calibrationError();
  return fit;
}

void fitHeston() {
  ext::shared_ptr<HestonModel> model;
  double time = timed(3, [&] {
    model = hestonModel(0.008, 1, 0.018, 0.4, -0.4);
    auto engine = ext::make_shared<AnalyticHestonEngine>(model, 64);
    std::vector<ext::shared_ptr<CalibrationHelper>> helpers;
    for (auto& quote : quotes) {
      auto helper = ext::make_shared<HestonModelHelper>(Period(quote.date - today, Days), NullCalendar(), spot, quote.strike, Handle<Quote>(ext::make_shared<SimpleQuote>(quote.vol)), domestic, foreign, BlackCalibrationHelper::ImpliedVolError);
      helper->setPricingEngine(engine);
      helpers.push_back(helper);
    }
    LevenbergMarquardt method;
    model->calibrate(helpers, method, EndCriteria(200, 20, 1e-5, 1e-5, 1e-5));
  });
  report("heston", time, errorUnder(ext::make_shared<AnalyticHestonEngine>(model, 192)));
}

int main() {
  Settings::instance().evaluationDate() = today;
  readMarket();
  ext::shared_ptr<AndreasenHugeVolatilityInterpl> fit;
  double time = timed(5, [&] { fit = fitLocalVol(); });
  report("localVol", time, rmsError([&](const Quoted& quote) { return fit->optionPrice(basis.yearFraction(today, quote.date), quote.strike, typeOf(quote)); }));
  fitHeston();

  // A table of the fitted local vol, which QuantLib reads far faster than the fit itself.
  AndreasenHugeLocalVolAdapter adapter(fit);
  std::vector<Time> times;
  std::vector<Real> strikes;
  for (int n = 1; n <= 400; n++) times.push_back(basis.yearFraction(today, quotes.back().date) * n * n / 160000);
  for (int i = -200; i <= 200; i++) strikes.push_back(spot->value() * std::exp(0.05 * std::sinh(i / 48.0)));
  auto table = ext::make_shared<Matrix>(strikes.size(), times.size());
  for (Size n = 0; n < times.size(); n++) for (Size i = 0; i < strikes.size(); i++) (*table)[i][n] = adapter.localVol(times[n], strikes[i], true);
  Handle<LocalVolTermStructure> localVol(ext::make_shared<FixedLocalVolSurface>(today, times, strikes, table, basis));
  localVol->enableExtrapolation();

  // Given a Black surface, MCEuropeanEngine's process steps on the local vol.
  Handle<BlackVolTermStructure> black(ext::make_shared<AndreasenHugeVolatilityAdapter>(fit));
  auto process = ext::make_shared<GeneralizedBlackScholesProcess>(spot, foreign, domestic, black, localVol);
  const Size steps = 128, paths = 8192;
  report("pathStep", timed(3, [&] {
    VanillaOption option = optionOf(quotes[32]);
    option.setPricingEngine(MakeMCEuropeanEngine<PseudoRandom>(process).withSteps(steps).withSamples(paths).withSeed(1));
    option.NPV();
  }) / (steps * paths), 0);

  const Real mixing = 0.6;
  auto heston = hestonModel(0.008, 1, 0.025, 0.45, -0.5);
  HestonSLVFokkerPlanckFdmParams grid{101, 301, 400, 25, 2.0, 0, 2, 0.1, 1e-4, 10000, 1e-5, 1e-5, 2.5e-6, 1.0, 0.1, 0.9, 1e-5,
      FdmHestonGreensFct::Gaussian, FdmSquareRootFwdOp::Log, FdmSchemeDesc::ModifiedCraigSneyd()};
  ext::shared_ptr<LocalVolTermStructure> leverage;
  time = timed(1, [&] { leverage = HestonSLVFDMModel(localVol, Handle<HestonModel>(heston), quotes.back().date, grid, false, {}, mixing).leverageFunction(); });
  report("leverage", time, errorUnder(ext::make_shared<FdHestonVanillaEngine>(heston, 60, 200, 40, 0, FdmSchemeDesc::ModifiedCraigSneyd(), leverage, mixing)));

  // Finer and finer grids, from which the caller picks the first that is near enough to their limit.
  for (Size level : {1, 2, 4, 8}) {
    Real value = 0;
    time = timed(1, [&] {
      DoubleBarrierOption option(DoubleBarrier::KnockOut, 1.15, 1.4, 0, ext::make_shared<CashOrNothingPayoff>(Option::Call, 0, 1), ext::make_shared<EuropeanExercise>(today + 365));
      option.setPricingEngine(ext::make_shared<FdHestonDoubleBarrierEngine>(heston, 50 * level, 50 * level, 20 * level, 0, FdmSchemeDesc::ModifiedCraigSneyd(), leverage, mixing));
      value = option.NPV();
    });
    report("range", time, value);
  }
}
