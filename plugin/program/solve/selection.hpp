// Which of the solver's pairs are listed, and how many it must find for that. All of it is collective.
#pragma once

#include "program/solve/listed.hpp"

namespace densesi {

// Whether an option has the program look for the pairs itself: -above, -mass_fraction or -hz_target.
bool steers_solver();

struct Modes {
  Listed listed;
  Shapes shapes;
};

class Selection {
 public:
  // Reads the options, and asks eps for the pairs that they need. A solve that is to be compared gets no guess and no
  // spare pairs.
  Selection(const LoadedPencil& pencil, EPS eps, Loads loads, bool compared);

  // Whether no option says where in the spectrum to look.
  bool is_default() const { return is_default_; }

  // Whether the pairs will have value errors.
  bool has_errors() const { return is_direct_ || is_steered_ || (is_hermitian_ && !loads_.empty()); }

  // After a solve. With rounded, the printed digits widen the value errors, and noise is left out.
  // Returns nothing if it has asked eps for other pairs, which takes another solve. tell() then hears why.
  std::optional<Modes> take(bool rounded, const std::function<void(const std::string&)>& tell);

 private:
  bool read_request();
  void ask_for(Index count);
  bool ask_for_more();
  Indices choose(const Listed& listed, const std::vector<Indices>& clusters,
                 const Participations& participations) const;
  Real reach_needed(const Listed& listed, const Indices& chosen) const;
  bool has_missed_some(const Measured& found, Real reach, Listed& listed);

  const LoadedPencil& pencil_;
  EPS eps_;
  Loads loads_;
  Normalization normalization_ = requested_normalization();
  std::optional<Real> above_, mass_fraction_, hz_target_;
  bool is_direct_, is_steered_ = steers_solver(), is_hermitian_, is_default_ = false;

  std::optional<Real> point_;          // if eps looks for the pairs nearest to it
  Index wanted_ = 0;                   // 0 for all that eps finds, or as many as carry the mass
  Index asked_ = 0;                    // of eps; 0 if that is not in our hands
  Index most_ = 0;                     // that may be asked
  Index misses_ = 0, moves_left_ = 2;  // of an iteration, and of its shift
};

}  // namespace densesi
