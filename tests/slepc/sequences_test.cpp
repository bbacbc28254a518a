// One EPS goes through random sequences of what programs do, and each solve is checked against the known spectrum.
#include "matrix/indices.hpp"
#include "slepc/versions.hpp"
#include "support/problem.hpp"
#include "support/stock.hpp"

namespace densesi::test {
namespace {

class Sequence {
 public:
  explicit Sequence(unsigned seed) : random_(seed) {
    check(EPSCreate(PETSC_COMM_WORLD, eps_.receive()));
    read_options("-eps_type densesi");
    check(EPSGetST(eps_, &st_));
    check(EPSSetTolerances(eps_, 1e-11, PETSC_DEFAULT));
    replace_matrices();
    set_criterion();
  }

  void step() {
    static const std::vector<std::pair<const char*, void (Sequence::*)()>> kSteps{
        {"solve", &Sequence::solve},
        {"solve", &Sequence::solve},
        {"solve", &Sequence::solve},
        {"set up", &Sequence::set_up},
        {"EPS type", &Sequence::switch_solver},
        {"ST type", &Sequence::switch_transformation},
        {"apply the ST", &Sequence::apply_transformation},
        {"matrix mode", &Sequence::set_matrix_mode},
        {"new matrices", &Sequence::replace_matrices},
        {"scale A", &Sequence::scale_a},
        {"criterion", &Sequence::set_criterion},
        {"nev", &Sequence::set_count},
        {"target", &Sequence::set_target},
        {"shift", &Sequence::set_shift},
        {"problem type", &Sequence::set_problem_type},
        {"deflate", &Sequence::deflate}};
    const auto& [name, act] = kSteps[random_.integer(0, length(kSteps) - 1)];
    history_ += text(name, "; ");
    SCOPED_TRACE(history_);
    EXPECT_EQ(failure_of([this, act = act] { (this->*act)(); }), "");
  }

  Index solves() const { return solves_; }

 private:
  enum Transformation { kShift, kSinvert, kDensesi };
  static constexpr Index kMassless = 4, kMostWanted = 4;

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[random_.integer(0, length(choices) - 1)];
  }

  void read_options(const std::string& options) {
    set_options(options);
    check(EPSSetFromOptions(eps_));
  }

  void replace_matrices() {
    const Index n = one_of<Index>({29, 29, 34});
    const bool resized = n != pencil_.a.rows();
    Reals stiffnesses(n, 1), masses(n, 0), sizes = falling(n, 0.5), reciprocals;
    for (Index i = 0; i < n - kMassless; ++i) stiffnesses[i] = i - 8 + random_.uniform(0.1, 0.9), masses[i] = 1;
    for (Real size : sizes) reciprocals.push_back(1 / size);
    const Dense q = random_.unitary(n), basis = q * Dense::diagonal(sizes);
    pencil_ = {congruence(basis, Dense::diagonal(stiffnesses)), congruence(basis, Dense::diagonal(masses))};
    values_ = first(n - kMassless, stiffnesses);
    vectors_ = q * Dense::diagonal(reciprocals);
    a_ = mat_of(pencil_.a, one_of<MatType>({MATAIJ, MATAIJ, MATDENSE, MATSHELL}));
    b_ = mat_of(pencil_.b, MATAIJ);
    drop_deflation();
    if (resized && !direct_) check(EPSReset(eps_));  // Krylov-Schur would keep a basis of the old size
    check(EPSSetOperators(eps_, a_, b_));
    if (resized && direct_ && !history_.empty()) check(EPSSetUp(eps_));
  }

  void scale_a() {
    const Real factor = random_.uniform(0.8, 1.25);
    check(MatScale(a_, factor));
    check(EPSSetOperators(eps_, a_, b_));
    pencil_.a = factor * pencil_.a;
    for (Real& value : values_) value *= factor;
  }

  void switch_solver() {
    direct_ = !direct_;
    const EPSType type = direct_ ? EPSDENSESI : EPSKRYLOVSCHUR;
    if (!direct_) choose(EPS_TARGET_MAGNITUDE);
    one_of({true, false}) ? check(EPSSetType(eps_, type)) : read_options(text("-eps_type ", type));
  }

  void switch_transformation() { transform(one_of({kShift, kSinvert, kDensesi})); }

  void transform(Transformation transformation) {
    transformation_ = transformation;
    if (transformation == kSinvert) return read_options(stock_sinvert());
    const STType type = transformation == kShift ? STSHIFT : STDENSESI;
    one_of({true, false}) ? check(STSetType(st_, type)) : read_options(text("-st_type ", type));
  }

  // B is singular, and PETSc's own LU takes only AIJ on any number of ranks.
  bool can_invert() const {
    return transformation_ == kDensesi || (transformation_ == kSinvert && has_type(Mat(a_), MATSEQAIJ, MATMPIAIJ));
  }

  // SLEPc shifts A in place when the ST is set up, and shifts it back only at the end of a solve.
  bool shifts_in_place() const { return in_place_ && transformation_ == kSinvert; }

  void set_matrix_mode() {
    in_place_ = !in_place_;
    check(STSetMatMode(st_, in_place_ ? ST_MATMODE_INPLACE : ST_MATMODE_COPY));
  }

  void apply_transformation() {
    if (!can_invert()) return;
    make_solvable();
    check(EPSSetUp(eps_));
    const Dense x = random_.gaussian(pencil_.a.rows(), 1);
    const Owned<Vec> y = vec_of(b_, x);
    check(STApply(st_, vec_of(b_, x), y));
    const Dense residual = (pencil_.a - shift_.value_or(target_) * pencil_.b) * dense_of(y) - pencil_.b * x;
    EXPECT_LE(residual.largest(), 1e-11 * dense_of(y).largest());
    if (shifts_in_place()) solve_as_set_up();
  }

  void choose(EPSWhich which) { check(EPSSetWhichEigenpairs(eps_, which_ = which)); }

  void set_criterion() {
    if (!direct_) return;
    choose(one_of({EPS_TARGET_MAGNITUDE, EPS_SMALLEST_REAL, EPS_LARGEST_REAL, EPS_LARGEST_MAGNITUDE, EPS_ALL}));
    if (which_ != EPS_ALL) return;
    lower_ = random_.uniform(-12, 5);
    upper_ = lower_ + random_.uniform(2, 30);
    check(EPSSetInterval(eps_, lower_, upper_));
  }

  void set_count() {
    nev_ = random_.integer(1, kMostWanted);
    check(EPSSetDimensions(eps_, nev_, PETSC_DEFAULT, PETSC_DEFAULT));
  }

  void set_target() { check(EPSSetTarget(eps_, target_ = random_.uniform(-5, 10))); }
  void set_shift() { check(STSetShift(st_, *(shift_ = target_ + random_.uniform(-0.3, 0.3)))); }

  void set_problem_type() {
    type_ = one_of({EPS_GHEP, EPS_GHEP, EPS_GNHEP});
    check(EPSSetProblemType(eps_, *type_));
    // There a solve leaves GHEP in place of no type, and only the option shows that the program wants it too.
    if (kLeftVectorsGoByType && direct_ && type_ == EPS_GHEP) read_options("-eps_gen_hermitian");
    DS ds = nullptr;
    check(EPSGetDS(eps_, &ds));
    check(DSReset(ds));  // or Krylov-Schur of SLEPc 3.18 crashes on the arrays of its last problem type
  }

  void deflate() {
    const Indices wanted = expected();
    if (!direct_ || wanted.empty()) return;
    deflated_ = wanted.front();
    Owned<Vec> vector = vec_of(b_, vectors_, *deflated_);
    check(EPSSetDeflationSpace(eps_, 1, vector.receive()));
  }

  void drop_deflation() {
    deflated_.reset();
    check(EPSSetDeflationSpace(eps_, 0, nullptr));
  }

  // What a program has to see to under SLEPc's own rules.
  void make_solvable() {
    // A new target, shift or ST does not by itself start a new solve.
    if (std::exchange(solved_, false) || !direct_) check(EPSSetDimensions(eps_, nev_, PETSC_DEFAULT, PETSC_DEFAULT));
    if (direct_) return;
    if (!can_invert()) transform(kDensesi);
    if (nev_ > kMostWanted) set_count();
    if (shift_ && std::abs(*shift_ - target_) > 0.3) set_shift();
    drop_deflation();
  }

  void set_up() {
    make_solvable();
    if (direct_ || !shifts_in_place()) check(EPSSetUp(eps_));
  }

  Indices expected() const {
    const auto counts = [&](Index i) {
      return i != deflated_ && (which_ != EPS_ALL || (lower_ < values_[i] && values_[i] < upper_));
    };
    Indices wanted = sorted_by(indices_where(length(values_), counts), [&](Index i) {
      return which_ == EPS_TARGET_MAGNITUDE    ? std::abs(values_[i] - target_)
             : which_ == EPS_LARGEST_MAGNITUDE ? -std::abs(values_[i])
             : which_ == EPS_LARGEST_REAL      ? -values_[i]
                                               : values_[i];
    });
    if (which_ != EPS_ALL) wanted.resize(std::min<Index>(nev_, length(wanted)));
    return wanted;
  }

  void solve() {
    make_solvable();
    check(EPSSetUp(eps_));
    solve_as_set_up();
  }

  void solve_as_set_up() {
    PetscInt ncv = 0, converged = 0;
    check(EPSGetDimensions(eps_, nullptr, &ncv, nullptr));
    check(EPSSolve(eps_));
    check(EPSGetConverged(eps_, &converged));
    const Reals wanted = pick(values_, expected());
    EXPECT_LE(converged, ncv);
    ASSERT_TRUE(direct_ ? converged == length(wanted) : converged >= length(wanted)) << converged << " converged";
    check_pairs(wanted);
    EPSProblemType type{};
    check(EPSGetProblemType(eps_, &type));
    EXPECT_EQ(type, type_.value_or(type));
    if (which_ == EPS_ALL) nev_ = std::max<PetscInt>(converged, 1);
    deflated_.reset();
    solved_ = true;
    ++solves_;
  }

  void check_pairs(const Reals& wanted) {
    const Owned<Vec> vector = vec_of(b_, vectors_), image = vec_of(b_, vectors_);
    for (Index i = 0; i < length(wanted); ++i) {
      Scalar value = 0;
      check(EPSGetEigenpair(eps_, i, &value, nullptr, vector, nullptr));
      check(MatMult(a_, vector, image));  // which also shows that A is as it was
      const Dense v = dense_of(vector), bv = pencil_.b * v;
      EXPECT_LE(std::abs(value - wanted[i]), 1e-8) << "eigenvalue " << i;
      EXPECT_LE((dense_of(image) - wanted[i] * bv).largest(), 1e-8 * v.largest()) << "vector " << i;
      if (type_) {
        EXPECT_NEAR(std::abs((v.adjoint() * (type_ == EPS_GHEP ? bv : v))(0, 0)), 1, 1e-8) << "length " << i;
      }
    }
  }

  Random random_;
  std::string history_;
  Index solves_ = 0;

  Owned<Mat> a_, b_;
  Owned<EPS> eps_;
  ST st_ = nullptr;

  // What the program has said.
  TestPencil pencil_;
  Reals values_;
  Dense vectors_;
  bool direct_ = true, in_place_ = false, solved_ = false;
  Transformation transformation_ = kShift;
  EPSWhich which_{};
  PetscInt nev_ = 1;
  Real target_ = 0, lower_ = 0, upper_ = 0;
  std::optional<Real> shift_;
  std::optional<EPSProblemType> type_;
  std::optional<Index> deflated_;
};

TEST(Sequences, EverySolveIsRightWhateverCameBefore) {
  constexpr unsigned kStepsEach = 20;
  const unsigned sequences = kind_under_test() == DenseKind::kLapack ? 40 : 6;  // the back end has little part in it
  Index solves = 0;
  for (unsigned seed = 1; seed <= sequences && !HasFailure(); ++seed) {
    SCOPED_TRACE(text("seed ", seed));
    Sequence sequence(seed);
    for (unsigned step = 0; step < kStepsEach && !HasFailure(); ++step) sequence.step();
    solves += sequence.solves();
  }
  EXPECT_GT(solves, 2 * sequences);
}

}  // namespace
}  // namespace densesi::test
