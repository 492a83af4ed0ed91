#pragma once

#include <napi.h>

#include <algorithm>
#include <any>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>

#include "support/buffer.hpp"
#include "support/stop.hpp"

namespace fragtree::binding {

// The native objects of one JavaScript thread, each a shared_ptr behind a number that is never used twice.
struct Handles {
  std::unordered_map<std::int64_t, std::any> objects;
  std::int64_t next = 1;
};

// One call from JavaScript: checked access to its arguments, and the way back for results. Arguments are numbers,
// strings and typed arrays only, so no JavaScript runs while native code holds a pointer.
class Call {
 public:
  Call(const Napi::CallbackInfo& info) : info_(info) {}

  Napi::Env env() const { return info_.Env(); }
  std::size_t size() const { return info_.Length(); }
  bool has(std::size_t position) const { return !info_[position].IsUndefined(); }

  // Any number but NaN.
  double number(std::size_t position) const;
  Index integer(std::size_t position, Index least, Index most) const;
  std::string text(std::size_t position) const;
  // Takes two arguments: the seconds left, and the cancel cell or undefined.
  Stop stop(std::size_t position) const;

  std::span<const std::uint8_t> bytes(std::size_t position) const;
  std::span<const Index> indices(std::size_t position) const;
  std::span<const double> doubles(std::size_t position) const;
  // The first `size` numbers of a Float64Array that the caller has given for results: making arrays is slow.
  std::span<double> output(std::size_t position, std::size_t size) const;

  template <class T>
  std::shared_ptr<T> object(std::size_t position) const {
    const auto* object = std::any_cast<std::shared_ptr<T>>(find(position));
    if (object == nullptr) refuse(position, "a live handle of the right kind");
    return *object;
  }
  void release(std::size_t position) const;

  template <class T>
  Napi::Value handle(std::shared_ptr<T> object) const {
    return keep(std::move(object));
  }
  Napi::Value result(double value) const { return Napi::Number::New(env(), value); }

  // A typed array with a copy of `values`.
  template <class Container>
  Napi::Value array(const Container& values) const {
    auto copy = Napi::TypedArrayOf<typename Container::value_type>::New(env(), values.size());
    std::copy(values.begin(), values.end(), copy.Data());
    return copy;
  }

  [[noreturn]] void refuse(std::size_t position, const std::string& expected) const;

 private:
  template <class T>
  std::span<const T> typedArray(std::size_t position, napi_typedarray_type type, const char* name) const;
  const std::any* find(std::size_t position) const;
  Napi::Value keep(std::any object) const;

  const Napi::CallbackInfo& info_;
};

using Function = Napi::Value (*)(const Call& call);

// Each binding file has one static Area, which lists its functions for the addon to export.
class Area {
 public:
  struct Entry {
    const char* name;
    Function function;
  };
  Area(std::initializer_list<Entry> entries);

  static void exportAll(Napi::Object exports);
};

}  // namespace fragtree::binding
