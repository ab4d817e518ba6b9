// A stack to switch to without a system call. Boost's fiber class tells AddressSanitizer about a
// switch only in its slow ucontext form, so this uses the layer below it.
#pragma once

#include <sanitizer/asan_interface.h>

#include <boost/context/detail/fcontext.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <cstddef>

namespace mmcc::emulator {

class Fiber {
 public:
  // Until it is started, a fiber stands for the stack of whoever switches away through it.
  Fiber() = default;
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber() {
    if (stack_.sp != nullptr) Stacks(kStackBytes).deallocate(stack_);
  }

  // The next switch to this fiber calls entry, which must not return. Earlier frames are dropped.
  void start(void (*entry)(), std::size_t index) {
    if (stack_.sp == nullptr) {
      stack_ = Stacks(kStackBytes).allocate();
    } else {
      ASAN_UNPOISON_MEMORY_REGION(bottom_, size_);
    }
    entry_ = entry;
    size_ = kStackBytes;
    bottom_ = static_cast<char*>(stack_.sp) - size_;
    // Staggered, or the top of every stack would compete for the same cache sets.
    const std::size_t stagger = index * 7 % 64 * 64;
    context_ = boost::context::detail::make_fcontext(static_cast<char*>(stack_.sp) - stagger,
                                                     size_ - stagger, enter);
  }

  void switch_to(Fiber& next) {
    next.previous_ = this;
#ifdef MMCC_WITH_ASAN
    __sanitizer_start_switch_fiber(&fake_stack_, next.bottom_, next.size_);
#endif
    arrive(boost::context::detail::jump_fcontext(next.context_, &next));
  }

 private:
  using Stacks = boost::context::protected_fixedsize_stack;
  using Transfer = boost::context::detail::transfer_t;

  // Room for a sanitizer's report. Untouched pages cost nothing.
  static constexpr std::size_t kStackBytes = 256 << 10;

  static void enter(Transfer transfer) {
    auto* self = static_cast<Fiber*>(transfer.data);
    self->arrive(transfer);
    self->entry_();
  }

  void arrive(Transfer transfer) {
    previous_->context_ = transfer.fctx;
#ifdef MMCC_WITH_ASAN
    __sanitizer_finish_switch_fiber(fake_stack_, &previous_->bottom_, &previous_->size_);
#endif
  }

  boost::context::detail::fcontext_t context_ = nullptr;
  Fiber* previous_ = nullptr;
  [[maybe_unused]] void* fake_stack_ = nullptr;
  const void* bottom_ = nullptr;
  std::size_t size_ = 0;
  void (*entry_)() = nullptr;
  boost::context::stack_context stack_;
};

}  // namespace mmcc::emulator
