// Evaluates a Markov chain by Gaussian elimination in exact arithmetic. The recurrent classes are
// found first, so that every system is regular, for multichain and periodic chains too.
#include "chain.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace verify {
namespace {

/// Gaussian elimination, for a matrix known to be regular.
Vector solve_linear(Matrix a, Vector b) {
  const std::size_t n = b.size();
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = k;
    while (pivot < n && a[pivot][k] == 0) ++pivot;
    if (pivot == n) throw std::invalid_argument("the kernel is not stochastic");
    std::swap(a[k], a[pivot]);
    std::swap(b[k], b[pivot]);
    for (std::size_t i = k + 1; i < n; ++i) {
      if (a[i][k] == 0) continue;
      const mpq_class factor = a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j < n; ++j)
        if (a[k][j] != 0) a[i][j] -= factor * a[k][j];
      b[i] -= factor * b[k];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) b[k] -= a[k][j] * b[j];
    b[k] /= a[k][k];
  }
  return b;
}

Matrix identity_minus(Matrix kernel, const mpq_class& factor) {
  for (std::size_t s = 0; s < kernel.size(); ++s) {
    for (mpq_class& entry : kernel[s]) entry *= -factor;
    kernel[s][s] += 1;
  }
  return kernel;
}

/// For a recurrent state the first state of its class, and for a transient one nothing.
std::vector<std::optional<std::size_t>> class_roots(const Matrix& kernel) {
  const std::size_t n = kernel.size();
  std::vector<std::vector<bool>> reaches(n, std::vector<bool>(n));
  for (std::size_t s = 0; s < n; ++s)
    for (std::size_t t = 0; t < n; ++t) reaches[s][t] = s == t || kernel[s][t] > 0;
  for (std::size_t via = 0; via < n; ++via)
    for (std::size_t s = 0; s < n; ++s)
      for (std::size_t t = 0; t < n; ++t)
        if (reaches[s][via] && reaches[via][t]) reaches[s][t] = true;
  std::vector<std::optional<std::size_t>> roots(n);
  for (std::size_t s = 0; s < n; ++s) {
    bool recurrent = true;
    for (std::size_t t = 0; t < n; ++t) recurrent &= !reaches[s][t] || reaches[t][s];
    if (recurrent)
      roots[s] = std::find(reaches[s].begin(), reaches[s].end(), true) - reaches[s].begin();
  }
  return roots;
}

/// One linear system. In a recurrent class g + h = r + P h with h = 0 at the root, whose unknown
/// is g instead; in a transient state the unknown is g, and g = P g.
Vector chain_gain(const Matrix& kernel, Vector reward) {
  const std::size_t n = kernel.size();
  const auto roots = class_roots(kernel);
  Matrix a = identity_minus(kernel, 1);
  for (std::size_t s = 0; s < n; ++s) {
    if (roots[s]) {
      a[s][*roots[s]] = 1;
      continue;
    }
    reward[s] = 0;
    for (std::size_t t = 0; t < n; ++t)
      if (roots[t] && *roots[t] != t) a[s][*roots[t]] += std::exchange(a[s][t], 0);
  }
  Vector gain = solve_linear(std::move(a), std::move(reward));
  for (std::size_t s = 0; s < n; ++s) gain[s] = gain[roots[s].value_or(s)];
  return gain;
}

}  // namespace

Vector evaluate_chain(const Matrix& kernel, const Vector& reward,
                      const std::optional<mpq_class>& discount) {
  return discount ? solve_linear(identity_minus(kernel, *discount), reward)
                  : chain_gain(kernel, reward);
}

Vector chain_bias(const Matrix& kernel, const Vector& reward) {
  const std::size_t n = kernel.size();
  const auto roots = class_roots(kernel);
  Matrix a = identity_minus(kernel, 1);
  Vector excess = chain_gain(kernel, reward);
  for (std::size_t s = 0; s < n; ++s) {
    excess[s] = reward[s] - excess[s];
    if (roots[s] == s) a[s][s] += 1;  // Pins the bias to 0 at each root.
  }
  Vector bias = solve_linear(std::move(a), std::move(excess));
  const Vector average = chain_gain(kernel, bias);
  for (std::size_t s = 0; s < n; ++s) bias[s] -= average[s];
  return bias;
}

}  // namespace verify
