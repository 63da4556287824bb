#include "rmdp/bellman/operators.hpp"

#include "rmdp/ambiguity/nature.hpp"

namespace rmdp {

template <class T>
std::vector<T> row_values(const Mdp<T>& mdp, const std::vector<T>& v, const T& discount,
                          T* search_error) {
  const std::vector<T> ahead = scaled(v, discount);
  Nature<T> nature(mdp, ahead);
  std::vector<T> values;
  values.reserve(mdp.reward.size());
  T greatest_error = 0;
  for (Index row = 0; row < mdp.reward.size(); ++row) {
    Enclosed<T> own = nature.worst_payoff(row);
    values.push_back(std::move(own.value));
    if (!is_zero(own.error) && !(own.error <= greatest_error))
      greatest_error = std::move(own.error);
  }
  if (search_error != nullptr) *search_error += greatest_error;
  return values;
}

template <class T>
std::vector<Index> greedy_actions(const Mdp<T>& mdp, const std::vector<T>& rows) {
  std::vector<Index> actions(mdp.states());
  for (Index s = 0; s < mdp.states(); ++s) {
    const auto first = rows.begin() + mdp.first_row[s];
    actions[s] =
        static_cast<Index>(std::max_element(first, rows.begin() + mdp.first_row[s + 1]) - first);
  }
  return actions;
}

template <class T>
std::vector<T> state_values(const Mdp<T>& mdp, const std::vector<T>& rows) {
  std::vector<T> values(mdp.states(), T(0));
  if (mdp.share.empty()) {
    const std::vector<Index> best = greedy_actions(mdp, rows);
    for (Index s = 0; s < mdp.states(); ++s) values[s] = rows[mdp.first_row[s] + best[s]];
    return values;
  }
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      add_product(values[s], mdp.share[row], rows[row]);
    }
  }
  return values;
}

template <class T>
std::vector<T> bellman(const Mdp<T>& mdp, const std::vector<T>& v, const T& discount) {
  return state_values(mdp, row_values(mdp, v, discount));
}

#define RMDP_INSTANTIATE(T)                                                          \
  template std::vector<T> row_values(const Mdp<T>&, const std::vector<T>&, const T&, \
                                     std::add_pointer_t<T>);                         \
  template std::vector<T> bellman(const Mdp<T>&, const std::vector<T>&, const T&);   \
  template std::vector<T> state_values(const Mdp<T>&, const std::vector<T>&);        \
  template std::vector<Index> greedy_actions(const Mdp<T>&, const std::vector<T>&);
RMDP_INSTANTIATE(Rational)
RMDP_INSTANTIATE(Real)
RMDP_INSTANTIATE(double)
#undef RMDP_INSTANTIATE

}  // namespace rmdp
