// Vectors of either precision, for code that is compiled once per instruction set.
#pragma once

#include <type_traits>

#include "dense/front.hpp"

#define LATIN_UNROLL _Pragma("GCC unroll 16")

namespace latin::LATIN_LEVEL::dense {

template <class T, int Lanes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(Lanes * sizeof(T))));
  typedef T Unaligned __attribute__((vector_size(Lanes * sizeof(T)), aligned(sizeof(T)), may_alias));
};

template <class T>
constexpr int kLanes = LATIN_VECTOR_BYTES / sizeof(T);

template <class T, int Lanes = kLanes<T>>
using Vector = typename VectorOf<T, Lanes>::Type;

/// AVX-512 has 32 vector registers; the other sets are taken to have 16.
constexpr bool kManyRegisters = LATIN_VECTOR_BYTES == 64;

template <class T, int Lanes = kLanes<T>>
inline Vector<T, Lanes> load(const T* source) {
  return *reinterpret_cast<const typename VectorOf<T, Lanes>::Unaligned*>(source);
}

template <class T, class V>
inline void store(T* target, V value) {
  *reinterpret_cast<typename VectorOf<T, sizeof(V) / sizeof(T)>::Unaligned*>(target) = value;
}

/// 0, 1, 2, …: compare it to make a mask.
template <class T>
inline Vector<T> laneNumbers() {
  static constexpr T kNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load(kNumbers);
}

/// Zeroes the lanes outside a mask, whatever they hold.
template <class V, class Mask>
inline V keep(V value, Mask mask) {
  return reinterpret_cast<V>(reinterpret_cast<Mask>(value) & mask);
}

template <class T, int Lanes = kLanes<T>>
inline T sumLanes(Vector<T, Lanes> value) {
  if constexpr (Lanes == 2) {
    return value[0] + value[1];
  } else {
    Vector<T, Lanes / 2> halves[2];
    __builtin_memcpy(halves, &value, sizeof value);
    return sumLanes<T, Lanes / 2>(halves[0] + halves[1]);
  }
}

inline int lesser(int a, int b) { return a < b ? a : b; }
inline int greater(int a, int b) { return a > b ? a : b; }

/// Calls `body` with `count`, between 1 and Most, as a compile-time constant.
template <int Most, class Body>
inline void withConstant(int count, Body&& body) {
  if constexpr (Most > 1) {
    if (count < Most) return withConstant<Most - 1>(count, body);
  }
  body.template operator()<Most>();
}

}  // namespace latin::LATIN_LEVEL::dense
