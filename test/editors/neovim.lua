-- Works on the project in project.ts, through Neovim's own commands where it has them.

local function wait_for(what, test)
  assert(vim.wait(60000, test, 20), "timed out waiting for " .. what)
  io.stdout:write(what .. "\n")
end

local function has_error(line)
  return #vim.diagnostic.get(0, { lnum = line - 1, severity = vim.diagnostic.severity.ERROR }) > 0
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local function some_buffer_has(text)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if text_of(buffer):find(text, 1, true) then return true end
  end
  return false
end

local function choose_action(title)
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then return choose(item) end
    end
  end
  vim.lsp.buf.code_action()
end

-- Neovim holds back the edits of other buffers for a moment. A request about a buffer sends them.
local function send_edits()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == "python" then
      vim.lsp.buf_request_sync(buffer, "textDocument/documentSymbol", { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, 60000)
    end
  end
end

local function run()
  vim.cmd("edit main.py")
  local main = vim.api.nvim_get_current_buf()
  wait_for("error", function() return has_error(6) end)

  vim.api.nvim_buf_set_lines(main, 5, 6, false, { "size.real" })
  wait_for("edit", function() return has_error(7) and not has_error(6) end)

  vim.api.nvim_win_set_cursor(0, { 4, 8 })
  vim.lsp.buf.hover()
  wait_for("hover", function() return some_buffer_has("The room inside.") end)

  local place = { textDocument = { uri = vim.uri_from_bufnr(main) }, position = { line = 4, character = 5 } }
  local answers = vim.lsp.buf_request_sync(main, "textDocument/completion", place, 60000)
  wait_for("completion", function() return vim.inspect(answers):find('label = "bit_length"', 1, true) ~= nil end)

  assert(has_error(2), "the missing module is not reported")
  vim.fn.writefile({}, "later.py")
  wait_for("new module", function() return not has_error(2) end)

  vim.api.nvim_win_set_cursor(0, { 7, 8 })
  choose_action("from fractions import Fraction")
  wait_for("quick fix", function() return text_of(main):find("from fractions import Fraction", 1, true) ~= nil end)

  vim.fn.search("area(2")
  vim.lsp.buf.rename("surface")
  wait_for("rename", function() return some_buffer_has("def surface(") and some_buffer_has("= surface(2, 3)") end)

  send_edits()
  vim.lsp.buf.definition()
  wait_for("definition", function() return vim.fn.expand("%:t") == "shapes.py" and vim.fn.expand("<cword>") == "surface" end)

  vim.fn.search("width")
  choose_action('Move parameter "width" right')
  wait_for("change signature", function()
    return some_buffer_has("def surface(height: int, width: int)") and some_buffer_has("= surface(3, 2)")
  end)

  send_edits()
  vim.fn.search("surface", "b")
  choose_action('Move "surface" to a new module')
  wait_for("move", function()
    return text_of(main):find("from surface import surface", 1, true)
      and text_of(vim.fn.bufnr("surface.py")):find("def surface(", 1, true)
      and not text_of(vim.fn.bufnr("shapes.py")):find("surface", 1, true)
  end)
end

local succeeded, fault = pcall(run)
if not succeeded then io.stderr:write(fault .. "\n") end
vim.cmd(succeeded and "qall!" or "cquit 1")
