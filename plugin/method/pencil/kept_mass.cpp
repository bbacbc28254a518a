#include "method/pencil/kept_mass.hpp"

#include <cstring>

#include "base/collective.hpp"
#include "base/threads.hpp"

namespace densesi {
namespace {

// One to one in the word, so that a change of one entry always shows. Two rounds spread each bit over all.
std::uint64_t mixed(std::uint64_t digest, std::uint64_t word) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  digest ^= word;
  for (int round = 0; round < 2; ++round) digest = (digest ^ (digest >> 32)) * kGoldenRatio;
  return digest ^ (digest >> 29);
}

std::uint64_t digest_of(Block<Scalar> entries) {
  constexpr Index kChains = 4;  // which the processor works on at once
  const Index words = entries.rows * (kComplex ? 2 : 1);
  std::vector<std::uint64_t> chains(kChains * entries.cols, 0);
  parallel_for(entries.empty() ? 0 : entries.cols, words, [&](Index j) {
    std::uint64_t own[kChains] = {}, word = 0;
    for (Index i = 0; i < words; ++i) {
      std::memcpy(&word, reinterpret_cast<const Real*>(entries.column(j)) + i, sizeof(word));
      own[i % kChains] = mixed(own[i % kChains] + 1, word);
    }
    std::copy_n(own, kChains, &chains[kChains * j]);
  });
  std::uint64_t digest = entries.rows;
  for (const std::uint64_t chain : chains) digest = mixed(digest + 1, chain);
  return digest;
}

}  // namespace

Preparation::Found Preparation::for_matrix(const View& b) {
  const std::uint64_t digest = digest_of(b.local());
  const auto known = known_.find([&](const Known& other) { return other.digest == digest; });
  if (reduced(b.comm(), kMin, known ? 1 : 0) > 0) return {known->kept, false};
  return {known_.keep({digest, std::make_shared<KeptMass>()})->kept, true};
}

}  // namespace densesi
