-- Types into main.py key by key, and prints the top of the menu that comes up by itself.

local thread

local function pause()
  vim.defer_fn(function() assert(coroutine.resume(thread)) end, 50)
  coroutine.yield()
end

local function wait_until(what, test)
  for _ = 1, 600 do
    if test() then return end
    pause()
  end
  error("timed out waiting for " .. what .. ": " .. vim.inspect(vim.fn.complete_info()))
end

local function expect_first(keys, word)
  vim.api.nvim_input("<Esc>Go")
  for key in keys:gmatch(".") do
    vim.api.nvim_input(key)
    pause()
  end
  wait_until(word, function()
    local first = vim.fn.complete_info({ "matches" }).matches[1]
    return vim.fn.pumvisible() == 1 and first and first.word == word
  end)
  io.stdout:write(word .. "\n")
  vim.api.nvim_input("<C-n><C-y>")
  pause()
end

local function run()
  vim.cmd("edit main.py")
  wait_until("the server", function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end)
  expect_first("rec", "record")
  expect_first("record.getM", "getMessage")
  expect_first("Fracti", "Fraction")
  wait_until("the import", function() return vim.fn.search("^from fractions import Fraction", "nw") > 0 end)
end

thread = coroutine.create(function()
  local succeeded, fault = pcall(run)
  if not succeeded then io.stderr:write(fault .. "\n") end
  vim.cmd(succeeded and "qall!" or "cquit 1")
end)
vim.schedule(function() assert(coroutine.resume(thread)) end)
