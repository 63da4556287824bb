// The least value of a row over a KL or χ² ball, enclosed. A search finds one parameter, and is not
// trusted. Whatever it finds, the dual bounds the value from below. From above, the row that goes
// with the parameter does, once it is mixed with enough of the centre q to lie in the ball.
//
//           the row, for keys x     the dual
//     KL    q exp(−βx)              (−log Σ q exp(−βx) − σ) / β
//     χ²    q max(α − x, 0)         mean − √(σ variance), of min(x, α) under q
//
// Keys are first brought to [0, 1]. Each sum then has terms of one sign or of size at most 1, so it
// is within ε = (2n + 24) roundings for n entries, with those of q and of exp. The value moves by
// no more than the keys do, and by at most σ's relative error times the mean, as it is convex in σ.
//
// This is written once for a double, an MPFR number and a vector of doubles, so it has no branch on
// a value. Vector code must be compiled for each instruction set, so each user includes it in its
// own namespace, after defining pick, every, root, decay, rough_log1p and precision_of for its
// number. A comparison with a NaN is false, and each pick then takes the safe side.

template <class V>
struct CurvedRow {
  V* mass;    ///< q. An entry of mass 0 must repeat another's key.
  V* key;     ///< The rule overwrites them.
  V* weight;  ///< It sets these in proportion to the worst row.
  Index size;
  V radius;
  /// The last parameter, in the keys' own units, or 0. The search starts there, and updates it.
  V parameter;
};

/// With its three lists in `room`.
template <class V>
inline CurvedRow<V> row_in(V* room, Index size, const V& radius, const V& parameter) {
  return {room, room + size, room + 2 * std::size_t{size}, size, radius, parameter};
}

template <class V>
struct Ends {
  V lower;
  V upper;
};

template <class V>
inline V lesser(const V& a, const V& b) {
  return pick(a < b, a, b);
}

template <class V>
inline V greater(const V& a, const V& b) {
  return pick(a > b, a, b);
}

/// What the rules share about a row whose keys lie in [0, 1].
template <class V>
struct Survey {
  V least;
  V span;
  V mean;       ///< Rounded up.
  V at_least;   ///< The mass on the least key.
  V elsewhere;  ///< That on the others.
  V lightest;   ///< The least mass other than 0.
  V epsilon;
};

template <class V>
inline Survey<V> survey(CurvedRow<V>& row) {
  V least = row.key[0];
  V most = row.key[0];
  for (Index j = 1; j < row.size; ++j) {
    least = lesser(least, row.key[j]);
    most = greater(most, row.key[j]);
  }
  const V epsilon = V(2.0 * row.size + 24) * precision_of(least).roundoff;
  Survey<V> found{least, most - least, V(0), V(0), V(0), V(1), epsilon};
  const V span = pick(found.span > V(0), found.span, V(1));
  for (Index j = 0; j < row.size; ++j) {
    const V& q = row.mass[j];
    const auto is_above = row.key[j] > least;
    row.key[j] = (row.key[j] - least) / span;
    found.mean = found.mean + q * row.key[j];
    found.at_least = found.at_least + pick(is_above, V(0), q);
    found.elsewhere = found.elsewhere + pick(is_above, q, V(0));
    found.lightest = lesser(found.lightest, pick(q > V(0), q, V(1)));
  }
  found.mean = found.mean * (V(1) + epsilon);
  return found;
}

/// The upper end, from a row whose value is within 3ε of `value`. `share` of it, at least, may be
/// mixed with the centre and stay in the ball.
template <class V>
inline V mixed_with_centre(const Survey<V>& all, const V& value, const V& share) {
  const V own = value * (V(1) + V(3) * all.epsilon);
  const V rest = pick(share >= V(1), V(0), V(1) - share + all.epsilon);
  return own + rest * greater(V(0), all.mean - value * (V(1) - V(3) * all.epsilon));
}

/// Newton's method on the root of the divergence, within a bracket. Lanes that are `done` wait.
template <class V, class Mask>
inline Ends<V> search_kl(CurvedRow<V>& row, const Survey<V>& all, Mask done) {
  const V& radius = row.radius;
  const V roundoff = precision_of(radius).roundoff;
  V low = root(V(7) * radius);  // The divergence is at most β²/8.
  V high = precision_of(radius).greatest;
  V beta = pick(done, V(1), lesser(greater(row.parameter * all.span, root(V(8) * radius)), high));
  V value = all.mean;
  V sum = V(0);
  V odds = V(0);
  V log = V(0);
  for (long round = 0;; ++round) {
    V lost = V(0);
    V moment = V(0);
    V spread = V(0);
    sum = V(0);
    for (Index j = 0; j < row.size; ++j) {
      const Decay<V> tilt = decay(beta * row.key[j]);
      const V weight = row.weight[j] = row.mass[j] * tilt.left;
      const V apart = row.key[j] - value;
      sum = sum + weight;
      lost = lost - row.mass[j] * tilt.change;
      moment = moment + weight * row.key[j];
      spread = spread + weight * apart * apart;
    }
    const V moved = moment / sum - value;
    value = moment / sum;
    odds = lost / sum;
    log = rough_log1p(odds);
    const V divergence = log - beta * value;
    const auto is_inside = divergence < radius;
    const V noise = V(0.5) * all.epsilon * log;
    done = done || (divergence - radius <= noise && radius - divergence <= noise) ||
           high <= low * (V(1) + all.epsilon);
    if (every(done) || round == precision_of(radius).most_rounds) break;
    low = pick(is_inside, beta, low);
    high = pick(is_inside, high, beta);
    const V variance = spread / sum - moved * moved;
    const V next = beta + V(2) * (root(divergence * radius) - divergence) / (beta * variance);
    beta = pick(done, beta, pick(next > low && next < high, next, root(low) * root(high)));
  }
  row.parameter = beta / all.span;
  // A link that no precision can see would still change the shape of a chain.
  for (Index j = 0; j < row.size; ++j)
    row.weight[j] =
        pick(row.weight[j] > row.mass[j] * sum * roundoff * roundoff, row.weight[j], V(0));

  // The logarithm is off by log(1 + miss), which the proved exp shows.
  const Decay<V> back = decay(log);
  const V signed_miss = odds * back.left + back.change;
  const V miss = greater(signed_miss, V(0) - signed_miss);
  const V doubt = V(3) * all.epsilon * log + pick(miss < V(0.5), V(2) * miss, V(HUGE_VAL));
  const V most = log + doubt - beta * value * (V(1) - V(3) * all.epsilon);
  return {(log - doubt - radius * (V(1) + all.epsilon)) / beta,
          mixed_with_centre(all, value, pick(most <= radius, V(1), radius / most))};
}

/// α as a key and a height above it, since it may lie too near that key to be told from it.
template <class V>
struct Cut {
  V top;
  V height;
};

/// Solves for α as if just the keys below the last one had weight, until that is so.
template <class V, class Mask>
inline Cut<V> find_cut(const CurvedRow<V>& row, const Survey<V>& all, Mask done) {
  const V above_all = V(2);
  V alpha = pick(row.parameter > V(0), row.parameter / all.span, above_all);
  Cut<V> cut{V(1), V(0)};
  for (Index round = 0; round < row.size + 2 && !every(done); ++round) {
    V inside = V(0);
    V outside = V(0);
    V top = V(0);
    V next = V(HUGE_VAL);
    for (Index j = 0; j < row.size; ++j) {
      const auto counts = row.key[j] < alpha;
      inside = inside + pick(counts, row.mass[j], V(0));
      outside = outside + pick(counts, V(0), row.mass[j]);
      top = greater(top, pick(counts, row.key[j], V(0)));
      next = lesser(next, pick(counts, next, row.key[j]));
    }
    V depth = V(0);
    for (Index j = 0; j < row.size; ++j)
      depth = depth + row.mass[j] * greater(top - row.key[j], V(0));
    depth = depth / inside;
    V spread = V(0);
    for (Index j = 0; j < row.size; ++j) {
      const V apart = top - row.key[j] - depth;
      spread = spread + pick(row.key[j] < alpha, row.mass[j] * apart * apart, V(0));
    }
    // Where the radius just removes a far key, rounding must not leave a link to it.
    const V left = row.radius * inside * (V(1) + all.epsilon) - outside;
    const V height = root(spread / (inside * left)) - depth;
    const auto fits = left > V(0) && top > V(0);
    const auto takes = fits && !done;
    cut = {pick(takes, top + lesser(height, V(0)), cut.top),
           pick(takes, greater(height, V(0)), cut.height)};
    // From above α only falls. So only a first guess can have been too low.
    done = done ||
           (round == 0 ? fits && height >= V(0) && top + height <= next : !fits || height >= V(0));
    alpha = pick(fits, top + height, above_all);
  }
  return cut;
}

template <class V, class Mask>
inline Ends<V> search_chi2(CurvedRow<V>& row, const Survey<V>& all, Mask done) {
  const auto [top, height] = find_cut(row, all, done);
  row.parameter = (top + height) * all.span;
  const V underflow = precision_of(top).underflow;
  V depth = V(0);
  V sum = V(0);
  V moment = underflow;
  for (Index j = 0; j < row.size; ++j) {
    const V own = greater(top - row.key[j], V(0) - height);
    const V weight = row.weight[j] = row.mass[j] * (own + height);
    depth = depth + row.mass[j] * own;
    sum = sum + weight;
    moment = moment + weight * row.key[j];
  }
  V variance = underflow;
  for (Index j = 0; j < row.size; ++j) {
    const V apart = greater(top - row.key[j], V(0) - height) - depth;
    variance = variance + row.mass[j] * apart * apart;
  }
  variance = variance * (V(1) + V(2) * all.epsilon);
  const V share = root(row.radius / variance) * sum * (V(1) - V(2) * all.epsilon);
  return {top - depth - root(row.radius * variance) - V(2) * all.epsilon,
          mixed_with_centre(all, moment / sum, share)};
}

template <class V, class Mask>
struct Pressed {
  V value;
  V error;
  /// Whether, to within rounding, nature can put all the mass on the least key.
  Mask gathers;
};

template <class V>
inline auto press(SetKind kind, CurvedRow<V>& row) {
  const Survey<V> all = survey(row);
  const V roundoff = precision_of(all.span).roundoff;
  // The odds against the least key may be up to σ, or for KL up to exp(σ) − 1.
  const Decay<V> most = kind == SetKind::kl ? decay(row.radius) : Decay<V>{V(1), V(0) - row.radius};
  const auto is_flat = all.span <= V(0);
  const auto is_sound = all.lightest >= precision_of(all.span).least_mass;
  const auto gathers =
      is_flat || (is_sound && all.elsewhere * most.left <= (V(0) - most.change) * all.at_least *
                                                               (V(1) + V(2) * all.epsilon));
  // Either ball is then within a rounding of its centre.
  const auto is_point = row.radius <= roundoff * roundoff;
  const auto is_plain = gathers || is_point || !is_sound;
  Ends<V> ends =
      kind == SetKind::kl ? search_kl(row, all, is_plain) : search_chi2(row, all, is_plain);
  if (!every(!is_plain)) {
    for (Index j = 0; j < row.size; ++j)
      row.weight[j] =
          pick(is_plain, pick(gathers && row.key[j] > V(0), V(0), row.mass[j]), row.weight[j]);
    row.parameter = pick(is_plain, V(0), row.parameter);
    ends = {pick(is_point, all.mean - V(3) * all.epsilon, pick(is_plain, V(0), ends.lower)),
            pick(gathers, V(6) * all.epsilon * all.mean, pick(is_plain, all.mean, ends.upper))};
  }
  const V lower = pick(gathers, V(0), greater(ends.lower, V(0)));
  const V upper = lesser(ends.upper, all.mean);
  const V error = V(0.5) * (upper - lower) + V(8) * roundoff;
  return Pressed<V, std::remove_const_t<decltype(gathers)>>{
      all.least + all.span * (V(0.5) * (lower + upper)), all.span * error, gathers};
}
