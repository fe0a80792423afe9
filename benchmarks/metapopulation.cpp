// The five-area model in TMB: the twin of dogfish/metapop/{dynamics,objective}.py, with Taylor's
// options. tmb.py gives it the same arrays, flat and in row order. It does no work that the data
// make needless: fish move along links alone, and tags are followed only while they are fitted.
#include <TMB.hpp>

template <class Type> Type allowed(Type share, double start, double limit) {
  Type first = start, span = limit - start, above = CppAD::CondExpGt(share, first, share, first);
  return (first + span * tanh((above - first) / span)) / above;
}

// Fish are held as ages by areas.
template <class Type>
matrix<Type> moved(const matrix<Type> &fish, const matrix<Type> &rates, const matrix<int> &linked) {
  matrix<Type> after = fish;
  for (int to = 0; to < fish.cols(); to++) {
    after.col(to) *= rates(to, to);
    for (int from = 0; from < fish.cols(); from++)
      if (linked(to, from)) after.col(to) += rates(to, from) * fish.col(from);
  }
  return after;
}

template <class Type> void age(matrix<Type> &fish) {
  int last = fish.rows() - 1;
  fish.row(last) += fish.row(last - 1);
  for (int x = last - 1; x > 0; x--) fish.row(x) = fish.row(x - 1);
  fish.row(0).setZero();
}

template <class Type> Type multinomial(vector<Type> counts, vector<Type> expected) {
  Type scale = counts.sum() / expected.sum(), misfit = 0;
  for (int i = 0; i < counts.size(); i++)
    if (counts(i) > 0) misfit += counts(i) * (log(counts(i)) - log(scale * expected(i)));
  return misfit;
}

template <class Type> Type count_misfit(Type count, Type mean, Type overdispersion) {
  if (overdispersion == 1) return -dpois(count, mean, true);
  return -dnbinom2(count, mean, mean * overdispersion, true);
}

template <class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(weight); DATA_VECTOR(births); DATA_VECTOR(removals); DATA_VECTOR(per_tonne);
  DATA_SCALAR(survival); DATA_SCALAR(compensation); DATA_IVECTOR(links);
  DATA_VECTOR(low); DATA_VECTOR(high); DATA_IVECTOR(logged); DATA_VECTOR(fixed);
  DATA_IVECTOR(b0_at); DATA_IVECTOR(movement_at); DATA_IVECTOR(a50_at); DATA_IVECTOR(delta_at);
  DATA_IVECTOR(retention_at); DATA_INTEGER(reporting_at);
  DATA_IVECTOR(index_place); DATA_IVECTOR(series); DATA_VECTOR(log_value); DATA_VECTOR(cv);
  DATA_IVECTOR(sample_place); DATA_VECTOR(key); DATA_IVECTOR(used); DATA_VECTOR(shares);
  DATA_VECTOR(size); DATA_SCALAR(added);
  DATA_IVECTOR(tag_year); DATA_IVECTOR(followed); DATA_IVECTOR(tag_area); DATA_IVECTOR(tag_kind);
  DATA_VECTOR(aged); DATA_VECTOR(unaged); DATA_VECTOR(returns);
  DATA_IVECTOR(fitted); DATA_IVECTOR(total_fitted); DATA_SCALAR(overdispersion);
  PARAMETER_VECTOR(logits);
  typedef vector<Type> Vector;
  typedef matrix<Type> Matrix;
  int X = per_tonne.size(), Y = weight.size() / X, A = b0_at.size(), G = a50_at.size();

  Type misfit = 0, penalty = 0;
  Vector value(logits.size());
  for (int i = 0; i < logits.size(); i++) {
    misfit += log(1 + exp(logits(i))) + log(1 + exp(-logits(i)));
    value(i) = low(i) + (high(i) - low(i)) * invlogit(logits(i));
    if (logged(i)) value(i) = exp(value(i));
    if (fixed(i) >= 0) value(i) = fixed(i);
  }
  Vector b0 = value(b0_at);
  vector<Vector> selected(G);
  for (int g = 0; g < G; g++) {
    selected(g).resize(X);
    for (int x = 0; x < X; x++)
      selected(g)(x) = invlogit(log(19.0) * (Type(x) - value(a50_at(g))) / value(delta_at(g)));
  }

  Matrix rates = Matrix::Zero(A, A);
  matrix<int> linked = matrix<int>::Zero(A, A);
  for (int from = 0; from < A; from++) {
    for (int to = 0; to < A; to++)
      for (int k = 0; k < movement_at.size(); k++)
        if (links((k * A + to) * A + from)) {
          linked(to, from) = 1;
          rates(to, from) = value(movement_at(k)) * 2 * b0(to) / (b0(to) + b0(from));
        }
    Type share = allowed(rates.col(from).sum(), 0.9, 1.0);
    rates.col(from) *= share;
    rates(from, from) = 1 - rates.col(from).sum();
    penalty += log(share) * log(share);
  }

  vector<Matrix> census(Y), harvest(Y), escape(Y);
  Matrix fish = per_tonne.matrix() * b0.matrix().transpose(), lived(Y, A);
  for (int y = 0; y < Y; y++) {
    Vector kg = weight.segment(y * X, X), pups(A);
    census(y) = fish;
    fish = moved(fish, rates, linked);
    harvest(y) = escape(y) = Matrix::Zero(X, A);
    for (int a = 0; a < A; a++) {
      Type room = 1 - (census(y).col(a).array() * kg).sum() / b0(a), least = 0.01;
      Type s = survival + compensation * (1 - survival) * room;
      lived(y, a) = CppAD::CondExpGt(s, least, s, least);
      Vector tonnes = fish.col(a).array() * kg, wanted = removals.segment((y * A + a) * G, G);
      for (int g = 0; g < G; g++) wanted(g) /= (tonnes * selected(g)).sum() + 1e-9;
      Type taken = allowed(wanted.sum(), 0.7, 0.95);
      penalty += log(taken) * log(taken);
      for (int g = 0; g < G; g++) harvest(y).col(a) += wanted(g) * taken * selected(g).matrix();
      escape(y).col(a) = (Type(1) - harvest(y).col(a).array()) * lived(y, a);
      fish.col(a).array() *= escape(y).col(a).array();
      pups(a) = (fish.col(a).array() * births.segment(y * X, X)).sum();
    }
    age(fish);
    fish.row(0) = pups.matrix().transpose();
  }
  auto catchable = [&](const vector<int> &place, int i) -> Vector {
    int n = place.size() / 3;
    return census(place(i)).col(place(n + i)).array() * selected(place(2 * n + i));
  };

  Vector gap = log_value, sums = Vector::Zero(series.maxCoeff() + 1), precision = sums;
  for (int i = 0; i < gap.size(); i++) {
    gap(i) -= log((catchable(index_place, i) * weight.segment(index_place(i) * X, X)).sum());
    sums(series(i)) += gap(i) / (cv(i) * cv(i));
    precision(series(i)) += 1 / (cv(i) * cv(i));
  }
  for (int i = 0; i < gap.size(); i++) {
    Type z = (gap(i) - sums(series(i)) / precision(series(i))) / cv(i);
    misfit += 0.5 * z * z;
  }

  for (int j = 0, C = shares.size() / size.size(); j < size.size(); j++) {
    int n = used.segment(j * C, C).sum();
    Vector at_age = catchable(sample_place, j), seen(n), counts = shares.segment(j * C, n) + added;
    for (int c = 0; c < n; c++) seen(c) = (key.segment((j * C + c) * X, X) * at_age).sum();
    misfit += multinomial<Type>(counts * (size(j) / counts.sum()), seen / seen.sum() + added);
  }

  for (int j = 0, J = tag_area.size(), T = tag_year.size() / J; j < J; j++) {
    Matrix tagged = Matrix::Zero(X, A), back = Matrix::Zero(A, T + 1);
    for (int t = 0, at = j; t < T && followed(at); t++, at += J) {
      int y = tag_year(at), home = tag_area(j);
      Vector half = aged.segment(at * X, X) / Type(2);
      for (int g = 0; g < G; g++)
        if (unaged(at * G + g) > 0) {
          Vector met = census(y).col(home).array() * selected(g);
          half += met * (unaged(at * G + g) / 2 / met.sum());
        }
      tagged.col(home) += half.matrix();
      tagged = moved(tagged, rates, linked);
      for (int a = 0; a < A; a++)
        back(a, t) = value(reporting_at) * (tagged.col(a).array() * harvest(y).col(a).array()).sum();
      back.col(T) += back.col(t);
      tagged.array() *= escape(y).array() * value(retention_at(tag_kind(j)));
      tagged.col(home) += half.matrix();
      age(tagged);
    }
    for (int t = 0, at = j; t <= T; t++, at += J) {
      Vector counts = returns.segment(at * A, A), expected = back.col(t).array() + Type(1e-6);
      if (fitted(at)) misfit += multinomial(counts, expected);
      if (total_fitted(at)) misfit += count_misfit(counts.sum(), expected.sum(), overdispersion);
    }
  }
  return misfit + 1000 * penalty;
}
